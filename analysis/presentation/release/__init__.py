"""What the release manager reads: the verdict, its criteria and its plots."""
