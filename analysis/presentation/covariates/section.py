"""All that is known of the covariates, for the report and the command line."""

from analysis.covariates.answers import CovariateFindings
from analysis.presentation.blocks import Section
from analysis.presentation.covariates.effects import effect_blocks
from analysis.presentation.covariates.planning import budget_blocks, plan_blocks
from analysis.presentation.covariates.ranking import ranking_blocks


def covariates_section(findings: CovariateFindings, first: int) -> Section:
    """`first` is the number of the first interval."""
    blocks = (
        *effect_blocks(findings),
        *plan_blocks(findings, first),
        *budget_blocks(findings),
        *ranking_blocks(findings.selection),
    )
    return Section("Covariates and test planning", blocks)
