"""The choices that every page of the Simulation tab shares."""

from analysis.project.project import Project
from analysis.simulation.generators import generator_ids, generator_name
from gui.fields import Count
from gui.form_page import FormPage
from gui.widgets import Choice, NumberField

_HIGHEST_SEED = 2**31 - 1


class SamplingRows:
    def __init__(self, page: FormPage) -> None:
        self._form = page.form
        self.seed = Count("Seed", 0, _HIGHEST_SEED)
        self.sampler = Choice("Sampler", {"exact": "Exact", "stepped": "Stepped"})
        self.step = NumberField("Time step", "automatic", minimum=0)
        page.add_row("Seed", self.seed, "The same seed always gives the same result.")
        page.add_row(
            "Sampler",
            self.sampler,
            "Exact inverts the cumulative rate. Stepped is the paper's way: each short step of "
            "time may hold a failure.",
        )
        page.add_row("Time step", self.step, "The stepped sampler's dt, in the data's time unit.")

        def change_sampler() -> None:
            kind, step = self.sampler.value(), self.step.value()
            page.change_part("simulation.sampler", kind=kind, step=step)

        self.seed.changed.connect(lambda seed: page.change_part("simulation", seed=seed))
        self.sampler.activated.connect(change_sampler)
        self.step.changed.connect(change_sampler)

    def show_settings(self, project: Project) -> None:
        settings = project.simulation
        self.seed.set_value(min(settings.seed, _HIGHEST_SEED))
        self.sampler.set_value(settings.sampler.kind)
        self.step.set_value(settings.sampler.step)
        self._form.setRowVisible(self.step, settings.sampler.kind == "stepped")


def sampling_of(project: Project) -> object:
    return project.simulation.seed, project.simulation.sampler


def generator_labels() -> dict[str, str]:
    return {each: generator_name(each) for each in generator_ids()}
