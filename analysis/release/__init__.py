"""Release readiness: the chance that exit criteria hold on a given day."""
