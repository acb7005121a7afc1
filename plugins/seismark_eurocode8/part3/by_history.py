"""Assessment by nonlinear histories."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from attrs import evolve, frozen

from seismark.analysis import (
    Appraisal,
    Assessment,
    Attempt,
    Context,
    Offers,
    Response,
    check_axial_forces,
    period_system,
    respond_eccentric,
    show_quality,
    show_storeys,
)
from seismark.calculation import Calculation
from seismark.model import Faults, Project, key
from seismark.units import FACTOR, Array
from seismark_codes.en1998_1_2004 import linear
from seismark_codes.en1998_3_2005 import requirements
from seismark_eurocode8.history_suites import SuiteOptions, SuiteStatistic, check_records, design_statistic
from seismark_eurocode8.part1 import regularity
from seismark_eurocode8.part3.actions import LimitState, Rules
from seismark_eurocode8.part3.appraisal import appraisal_of
from seismark_eurocode8.part3.basis import AssessmentOptions, Hazard, limit_state_hazards, show_basis
from seismark_eurocode8.part3.collectors import show_device_forces
from seismark_eurocode8.part3.conditions import (
    check_p_delta,
    show_torsion,
    show_vertical,
    torsion_factor,
    vertical_shares,
)
from seismark_eurocode8.part3.envelope import Envelope
from seismark_eurocode8.part3.frame import Frame
from seismark_eurocode8.part3.frame_report import show_frame
from seismark_eurocode8.part3.mechanisms import mechanisms_of
from seismark_eurocode8.part3.out_of_plane import with_recorded
from seismark_eurocode8.part3.verdict import Judgement, LimitStateResult, first_crossing, judge_frame, show_answers
from seismark_eurocode8.sensitive_members import check_sensitive_members
from seismark_eurocode8.site import ec8_site

_MOST_TRIALS = 4  # further scales that are run, to find the one that the building can take
_CLOSE = 0.03  # a utilisation this near to 1 ends the search
_ALIKE = 0.01  # the difference in strength up to which two senses count as one


@frozen(kw_only=True)
class Options(SuiteOptions, AssessmentOptions):
    """The keys of a run of ec8-3.history."""

    suites: dict[str, str] | None = key(
        "Suite for each limit state that has a site of its own", default=None, refers="suites"
    )
    bounds: tuple[float, float] | None = key(
        "Least and largest factor on the devices' properties", FACTOR, default=None, least=0.3, most=3
    )

    def misfits(self, project: Project) -> Faults:
        yield from self.assessment_faults(project)
        if self.bounds and not self.bounds[0] <= 1 <= self.bounds[1]:
            yield "bounds", "the two factors must lie either side of 1, the smaller first."
        for suite in dict.fromkeys((self.suite, *(self.suites or {}).values())):
            yield from SuiteOptions.misfits(evolve(self, suite=suite), project)
        if set(self.suites or ()) != set(self.hazards or ()):
            yield "suites", "each limit state in 'hazards' needs its own suite, and no other takes one."


def run(context: Context, options: Options) -> Calculation:
    """Assess a building at each limit state by nonlinear histories, and offer the assessment to a retrofit."""
    building = context.building
    calc = Calculation("Assessment to EN 1998-3 by nonlinear histories")
    show_basis(calc, context, options, ("history",))
    hazards = limit_state_hazards(calc, context, options)
    frame = Frame(building, options)
    show_frame(calc, frame)
    histories = _Histories(context, options, frame, hazards)
    mechanisms_of(frame).show(calc, histories.system)
    with calc.serving(requirements.MODEL):
        regularity.check_model(calc, building, options.regular_in_plan)
    check_p_delta(calc, options.p_delta)
    show_vertical(calc, building, hazards)
    show_torsion(calc, building, options, "the records")
    histories.check_suites(calc)
    answers = histories.answers()
    show_answers(calc, frame, answers, partial(histories.show_method_checks, calc))
    last = hazards[-1].state
    judgements = [answer.judgement for answer in answers]
    assessment = Assessment(
        appraisal=appraisal_of(judgements, histories.required_responses(last), histories.statistic(last)),
        dampers=histories.dampers,
        site=options.site,
        shares=[calc.values[f"capacity_share_{hazard.state}"] for hazard in hazards],
        appraiser=histories.appraiser,
        options_for=lambda suite, bounds: evolve(options, suite=suite, bounds=bounds, dampers=()),
    )
    Offers.ASSESSMENT.give(calc, assessment)
    return calc


class _Histories:
    """The histories of one assessment. Each suite is run once at each scale that is asked for."""

    def __init__(self, context: Context, options: Options, frame: Frame, hazards: Sequence[Hazard]) -> None:
        building = context.building
        self.context = context
        self.options = options
        self.frame = frame
        self.hazards = hazards
        self.dampers = context.all_dampers(options.dampers)
        self.bounds = options.bounds if self.dampers and options.bounds else (1.0,)
        self.system = period_system(building, self.dampers, frame.members)
        self.vertical = vertical_shares(building, hazards)
        self.torsion = torsion_factor(building, options)
        site = ec8_site(context, options.site)
        out_of_plane = mechanisms_of(frame).out_of_plane
        self.suites = {hazard.state: (options.suites or {}).get(hazard.state, options.suite) for hazard in hazards}
        self.rules = {hazard.state: options.rules(site, hazard.state) for hazard in hazards}
        self.required_scales = {hazard.state: self.torsion * hazard.factor.si for hazard in hazards}
        self.floor_estimates = {hazard.state: out_of_plane.estimate(self.system, hazard) for hazard in hazards}
        self.statistics = {
            self.suites[hazard.state]: design_statistic(context, self.suites[hazard.state], hazard.name, self.system)
            for hazard in hazards
        }
        self._runs: dict[tuple[str, float], list[Response]] = {}  # by suite and scale

    def check_suites(self, calc: Calculation) -> None:
        """Check the eccentricity and each site's records, and say how the records are applied."""
        context = self.context
        options = self.options
        if context.building.spatial and options.eccentricity < linear.ECCENTRICITY:
            reason = f"The project sets less than the standard's {100 * linear.ECCENTRICITY:g} %."
            name = "The accidental eccentricity is the standard's"
            calc.condition(name, None, linear.TORSION, reason, id="eccentricity", serves=requirements.TORSION)
        motions = [motion for suite in self.suites.values() for motion in context.motions(suite)]
        if context.building.spatial and all({"x", "y"} <= set(motion.components) for motion in motions):
            calc.follows(requirements.DIRECTIONS, "Both components of each record act at once.")
        for suite, site in dict.fromkeys((self.suites[hazard.state], hazard.name) for hazard in self.hazards):
            calc.heading(f"Ground motion for site '{site}'")
            with calc.serving(requirements.HISTORY):
                check_records(calc, context, evolve(options, suite=suite), site, self.system)
        calc.text(
            "Each limit state scales the records by its factor. The bearable acceleration is interpolated "
            "between runs at several scales. Each record gives its peak in either sense; only axial forces, and the "
            "bending of sections whose two senses differ, are counted sense by sense."
        )
        if len(self.bounds) > 1:
            lower, upper = self.bounds
            calc.text(f"The devices' properties are multiplied by {lower:g} and by {upper:g}; the worse counts.")

    def statistic(self, state: LimitState) -> SuiteStatistic:
        """The mean or the largest of the peaks, as the suite of this limit state allows."""
        return self.statistics[self.suites[state]]

    def responses(self, state: LimitState, scale: float) -> list[Response]:
        """The responses to the suite of a limit state at this scale."""
        suite = self.suites[state]
        if (suite, scale) not in self._runs:
            motions = self.context.motions(suite)
            attempt = Attempt(dampers=self.dampers, motions=motions, bounds=self.bounds, label=f"scale {scale:.2f}")
            self._runs[suite, scale] = _responses(self.context, self.options, self.frame, attempt, scale, rough=False)
        return self._runs[suite, scale]

    def required_responses(self, state: LimitState) -> list[Response]:
        """The responses to the action that a limit state requires."""
        return self.responses(state, self.required_scales[state])

    def _judge_responses(
        self, frame: Frame, responses: Sequence[Response], statistic: SuiteStatistic, state: LimitState, scale: float
    ) -> Judgement:
        """Judge responses, with the vertical action and the floors' estimated accelerations at their scale."""
        required_scale = self.required_scales[state]
        estimate = self.floor_estimates[state]
        return _judge(
            frame,
            responses,
            statistic,
            self.rules[state],
            vertical=scale * (self.vertical[state] / required_scale),
            floors=None if estimate is None else estimate * scale / required_scale,
        )

    def _judgement(self, state: LimitState, scale: float) -> Judgement:
        return self._judge_responses(self.frame, self.responses(state, scale), self.statistic(state), state, scale)

    def _largest_utilisation(self, state: LimitState, scale: float) -> float:
        return float(self._judgement(state, scale).by_case.max())

    def answers(self) -> list[LimitStateResult]:
        """Judge each limit state at its required scale, and then seek the scale that the building can take."""
        judgements = {state: self._judgement(state, scale) for state, scale in self.required_scales.items()}
        answers = []
        for hazard in self.hazards:
            state = hazard.state
            scales_run = [scale for suite, scale in self._runs if suite == self.suites[state]]
            scale, exact = _bearable(partial(self._largest_utilisation, state), scales_run)
            share = scale / self.required_scales[state]
            answers.append(LimitStateResult(hazard=hazard, judgement=judgements[state], share=share, exact=exact))
        return answers

    def show_method_checks(self, calc: Calculation, answer: LimitStateResult) -> None:
        """Check the quality of a limit state's histories. The last one also shows its response."""
        state = answer.hazard.state
        if answer.hazard is self.hazards[-1]:
            self._show_response(calc, answer.hazard)
        with calc.serving(requirements.HISTORY):
            show_quality(calc, *self.required_responses(state), label=state)

    def _show_response(self, calc: Calculation, hazard: Hazard) -> None:
        """Show the storeys' and the devices' peaks, and check the axial forces and the vertical action."""
        building = self.context.building
        responses = self.required_responses(hazard.state)
        statistic = self.statistic(hazard.state)
        system = responses[0].system
        at_centres = self.responses(hazard.state, hazard.factor.si)
        design = {
            name: np.max([statistic(response.peaks(name)) for response in at_centres], axis=0)
            for name in system.rows
            if name != "elongation"
        }
        what = f"the response that counts at {hazard.state}"
        show_storeys(calc, building, dict.fromkeys(building.directions, design), what)
        show_device_forces(calc, responses, statistic)
        envelope = _envelope(self.frame, responses, statistic)
        if share := self.vertical[hazard.state]:
            lowest, highest = envelope.lowest, envelope.highest
            check_sensitive_members(calc, building, system, lowest, highest, share, requirements.VERTICAL)
        envelope = envelope.with_vertical(system, np.full(len(responses), share))
        with calc.serving(requirements.MODEL):
            check_axial_forces(calc, system, envelope.lowest, envelope.highest, nonlinear=True)

    def appraiser(self, changed: Context, suite: str) -> Callable[[Context, Attempt], Appraisal]:
        """A quick way to judge attempts at a retrofit of a changed building, under this suite."""
        frame = Frame(changed.building, self.options)
        if suite not in self.statistics:
            self.statistics[suite] = design_statistic(self.context, suite, self.options.site, self.system)
        return partial(self._appraise, frame, suite)

    def _appraise(self, frame: Frame, suite: str, context: Context, attempt: Attempt) -> Appraisal:
        statistic = self.statistics[suite]
        judgements = []
        responses = []
        for hazard in self.hazards:
            scale = attempt.scale * self.torsion * hazard.factor.si
            responses = _responses(context, self.options, frame, attempt, scale, rough=True)
            judgements.append(self._judge_responses(frame, responses, statistic, hazard.state, scale))
        return appraisal_of(judgements, responses, statistic)


def _responses(
    context: Context, options: Options, frame: Frame, attempt: Attempt, scale: float, *, rough: bool
) -> list[Response]:
    """A response for each bound of the devices' properties and each position of the mass centres."""
    return [
        response
        for factor in dict.fromkeys(attempt.bounds)
        for response in respond_eccentric(
            context,
            options,
            [group.scaled(factor) for group in attempt.dampers],
            0.0 if attempt.centred else options.eccentricity,
            label=attempt.label if factor == 1 else f"{attempt.label}, properties × {factor:g}",
            members=frame.members,
            scale=scale,
            rough=rough,
            motions=attempt.motions,
            supports=not rough,
        )
    ]


def _judge(
    frame: Frame,
    responses: Sequence[Response],
    suite_statistic: SuiteStatistic,
    rules: Rules,
    vertical: float,
    floors: Array | None,
) -> Judgement:
    """Judge every member in each response. ``vertical`` is the vertical acceleration as a share of gravity.

    ``floors`` are the accelerations from the spectrum, for the ground and for any direction that is not shaken.
    """
    system = responses[0].system
    envelope = _envelope(frame, responses, suite_statistic).with_vertical(system, np.full(len(responses), vertical))
    if floors is not None:
        shaken = [
            direction
            for direction in system.directions
            if all(direction in motion.components for motion in responses[0].motions)
        ]
        peaks = [
            {direction: suite_statistic(response.peaks(f"acceleration_{direction}")) for direction in shaken}
            for response in responses
        ]
        envelope = evolve(envelope, accelerations=with_recorded(floors, peaks))
    return judge_frame(frame, system, envelope, rules, [response.label.partition(", ")[2] for response in responses])


def _envelope(frame: Frame, responses: Sequence[Response], suite_statistic: SuiteStatistic) -> Envelope:
    """The effects that count over a suite, with a case for each response."""
    extremes = [_extremes(frame, response) for response in responses]
    names = [name for name in extremes[0][0] if name.startswith(("member_", "link_", "device_force"))]
    lowest = {name: np.array([-suite_statistic(-low[name]) for low, _, _ in extremes]) for name in names}
    highest = {name: np.array([suite_statistic(high[name]) for _, high, _ in extremes]) for name in names}
    positive, negative = (np.array([suite_statistic(flows[side]) for _, _, flows in extremes]) for side in (0, 1))
    return Envelope(lowest, highest, (positive, negative))


def _extremes(frame: Frame, response: Response) -> tuple[dict[str, Array], dict[str, Array], Array]:
    """Each record's lowest and highest outputs, and its flows by sense. Where the senses are alike, the larger is both.

    A mean taken sense by sense would be less than the mean peak, and would change with the records' polarity.
    """
    lowest, highest = ({name: rows.copy() for name, rows in side.items()} for side in response.extremes())
    flows = np.array([response.peaks(name) for name in ("hinge_positive", "hinge_negative")])
    for name in highest.keys() & {"member_drift", "member_strong_shear", "member_weak_shear", "device_force"}:
        highest[name] = np.maximum(-lowest[name], highest[name])
        lowest[name] = -highest[name]
    numbers = {id(member): number for number, member in enumerate(frame.members)}
    for index, link in enumerate(response.system.hinges):
        place = link.place
        member_index = numbers.get(id(link.place.owner))
        is_at_an_end = bool(place.axis) and place.along is None
        if member_index is None or not is_at_an_end or abs(link.law.positive / link.law.negative - 1) > _ALIKE:
            continue
        name = f"member_{place.axis}_{('start', 'end')[place.end]}"
        is_weak = place.axis == "weak"
        shear_span = frame.spans[member_index, 1 if is_weak else 0]
        flexibility = shear_span / (3 * frame.members[member_index].bending["weak" if is_weak else "strong"].EI)
        moments = np.maximum([highest[name][:, member_index], -lowest[name][:, member_index]], 0)
        moment = moments.max(axis=0)
        rotation = (moments * flexibility + flows[:, :, index]).max(axis=0)
        lowest[name][:, member_index] = -moment
        highest[name][:, member_index] = moment
        flows[:, :, index] = rotation - moment * flexibility
    return lowest, highest, flows


def _bearable(utilisation: Callable[[float], float], scales: Sequence[float]) -> tuple[float, bool]:
    """The scale at which the utilisation reaches 1, from those that were run and a few more."""
    by_scale = {scale: utilisation(scale) for scale in scales}
    for trial in range(_MOST_TRIALS + 1):
        levels = np.array(sorted(by_scale))
        utilisations = np.array([by_scale[level] for level in levels])
        scale, crosses = first_crossing(levels, utilisations)
        if utilisations[0] >= 1:
            guess = levels[0] / min(1.1 * utilisations[0], 3)
            # Gravity's part of the utilisation does not scale, so a secant through the two lowest runs may aim lower.
            if len(utilisations) > 1 and utilisations[0] < utilisations[1] < np.inf:
                rise = utilisations[1] - utilisations[0]
                secant = levels[0] - (utilisations[0] - 0.95) * (levels[1] - levels[0]) / rise
                guess = max(min(guess, secant), levels[0] / 3)
        elif not crosses:
            guess = levels[-1] * min(1.1 / utilisations[-1], 2)
        else:
            above = int(np.argmax(utilisations >= 1))
            guess = scale if np.isfinite(utilisations[above]) else float(np.sqrt(levels[above - 1] * levels[above]))
            has_close_run = np.abs(utilisations[above - 1 : above + 1] - 1).min() < _CLOSE
            is_bracket_narrow = levels[above] < 1.25 * levels[above - 1]
            if has_close_run or is_bracket_narrow:
                break
        if trial < _MOST_TRIALS:
            by_scale[float(guess)] = utilisation(float(guess))
    return scale, crosses and scale > 0
