"""The basis of an assessment: knowledge level, limit states and their hazards."""

from collections.abc import Collection, Iterator
from typing import Literal

import numpy as np
from attrs import evolve, frozen

from seismark.analysis import Context, check_damping, check_masses, needs_stiffness
from seismark.calculation import Calculation, Spectrum, Term, step, term
from seismark.errors import NotCovered
from seismark.model import Building, ConcreteSection, ConcreteShape, Faults, MasonrySection, Project, SteelSection, key
from seismark.units import ACCELERATION, ACCELERATION_G, FACTOR
from seismark_codes.en1998_1_2004 import linear, mass, spectra
from seismark_codes.en1998_3_2005 import basis, requirements
from seismark_eurocode8.part1.torsion import frame_offset_key
from seismark_eurocode8.part3.actions import STATES, Action, Criterion, LimitState, Part, Rules
from seismark_eurocode8.part3.concrete import Concrete
from seismark_eurocode8.part3.flanged import JoinedLeg
from seismark_eurocode8.part3.jacketed import InConcreteJacket, in_jacket
from seismark_eurocode8.part3.masonry import Masonry
from seismark_eurocode8.part3.shaped import concrete_member
from seismark_eurocode8.part3.steel import Steel
from seismark_eurocode8.site import Ec8Site, ec8_site, site_faults

Material = Concrete | InConcreteJacket | Steel | Masonry


@frozen(kw_only=True, slots=False)
class KnowledgeOptions:
    """The keys that every procedure of EN 1998-3 takes: the site, the knowledge level and the kinds of member."""

    site: str = key("Site, for the hazard and the national parameters", refers="sites")
    knowledge: Literal["KL1", "KL2", "KL3"] = key("Knowledge level")
    secondary: tuple[str, ...] = key("Sections of secondary seismic members", default=(), refers="sections")
    added: tuple[str, ...] = key(
        "Sections of new members, which take no confidence factor", default=(), refers="sections"
    )
    gamma_m: float = key("Partial factor for masonry", FACTOR, default=2.0, least=1, most=3, assumed=False)

    def rules(self, site: Ec8Site, state: LimitState, *, shear: bool = True, by_strength: bool = False) -> Rules:
        gamma_m = term("γ_M", "Partial factor for masonry", self.gamma_m, source="project file, or 2 by default")
        return Rules(
            state=state,
            confidence=site.parameter("confidence", self.knowledge),
            gamma_c=site.parameter("gamma_c"),
            gamma_s=site.parameter("gamma_s"),
            gamma_m=gamma_m,
            shear=shear,
            by_strength=by_strength,
        )


@frozen(kw_only=True, slots=False)
class AssessmentOptions(KnowledgeOptions):
    """The keys of the procedures that assess a whole building."""

    limit_states: tuple[LimitState, ...] = key("Limit states to check", default=STATES)
    hazards: dict[str, str] | None = key(
        "Site for each limit state that has a hazard of its own",
        default=None,
        refers="sites",
        absent="the site's action, scaled",
    )
    exponent: float = key(
        "Exponent k that scales the action with the return period", FACTOR, default=3.0, least=1, most=5
    )
    regular_in_plan: bool | None = key("For a planar model: whether the building is regular in plan", default=None)
    use: Literal["A", "B", "C", "D", "E", "F", "G", "H"] | None = key(
        "Category of use", default=None, absent="dwellings, under a roof that is not accessible"
    )
    joint_hoops: tuple[str, ...] = key(
        "Sections of columns whose hoops carry on through the joints above them", default=(), refers="sections"
    )
    added_collectors: bool = key(
        "Whether new collectors, designed apart, take the level forces of braces and devices in place of the beams",
        default=False,
        assumed=False,
    )
    frame_offset: float | None = frame_offset_key()
    axial: Literal["seismic", "gravity"] = key(
        "Axial force in the capacities; gravity serves only a study of sensitivity", default="seismic", assumed=False
    )

    @property
    def states(self) -> list[LimitState]:
        return [state for state in STATES if state in self.limit_states]

    def assessment_faults(self, project: Project) -> Faults:
        yield from site_faults(project, self.site)
        yield from needs_stiffness(project)
        for name in self.joint_hoops:
            if name in project.sections and getattr(project.sections[name], "hoops", None) is None:
                yield "joint_hoops", f"section '{name}' has no hoops. Give it some, or remove it from this list."
        for state, site in (self.hazards or {}).items():
            yield from site_faults(project, site, f"hazards.{state}")
            if state not in self.limit_states:
                yield f"hazards.{state}", f"this is not among the limit states. Choose from: {', '.join(self.states)}."


@frozen(eq=False)
class Hazard:
    """The seismic action at one limit state: a site, and the factor on that site's spectrum."""

    state: LimitState
    name: str  # of the site
    site: Ec8Site
    factor: Term
    a_g: Term

    def scaled(self, spectrum: Spectrum) -> Spectrum:
        title = f"Spectral acceleration at {self.state}"
        return spectrum.then(lambda S, _: step(f"S_{self.state}", title, self.factor * S, ACCELERATION))


def establish(calc: Calculation, context: Context, options: KnowledgeOptions, methods: Collection[str]) -> None:
    """Record which requirements apply to a run by these methods, and those that every run meets."""
    has_devices = bool(context.project.dampers or getattr(options, "dampers", ()))
    calc.establish(**{method: method in methods for method in ("linear", "q_factor", "pushover", "history")})
    has_jackets = bool(context.project.building and context.project.building.jackets)
    calc.establish(secondary=bool(options.secondary), retrofit=bool(options.added) or has_devices or has_jackets)
    calc.establish(jackets=has_jackets)
    calc.establish(devices_between_floors=False)
    calc.follows(requirements.CLASSIFICATION, "Bending is ductile and shear is brittle, each with its own strengths.")
    calc.follows(requirements.CONFIDENCE, f"That of {options.knowledge} divides the mean strengths.")


def show_basis(calc: Calculation, context: Context, options: AssessmentOptions, methods: Collection[str]) -> None:
    """Show the knowledge level, and check that it, the masses and the damping suit these methods."""
    establish(calc, context, options, methods)
    calc.follows(requirements.LIMIT_STATES, f"The project chooses {', '.join(options.states)}.")
    calc.follows(requirements.ACTION, "The site's spectrum, at each limit state's return period.")
    calc.follows(requirements.BRITTLE, "Shear is checked at the last limit state, and limits every share.")
    calc.heading("Basis")
    site = ec8_site(context, options.site)
    for name in dict.fromkeys((options.site, *(options.hazards or {}).values())):
        ec8_site(context, name).check_values(
            calc, ground_serves=[requirements.ACTION], importance_serves=[requirements.ACTION]
        )
    calc.text(
        f"The knowledge level is {options.knowledge}. The model has the mean strengths, and capacities "
        f"divide them by the confidence factor.",
        basis.STRENGTHS,
    )
    calc.text("The knowledge level sets the confidence factor.", basis.CONFIDENCE)
    calc.add(site.parameter("confidence", options.knowledge), "confidence_factor")
    if "linear" in methods:
        calc.follows(requirements.KNOWLEDGE, "Every level allows linear methods.")
    else:
        reason = "It allows linear methods only." if options.knowledge == "KL1" else "It allows every method."
        calc.condition(
            "The knowledge level allows the method",
            options.knowledge != "KL1",
            basis.METHODS,
            reason,
            id="knowledge-level",
            serves=requirements.KNOWLEDGE,
        )
    if options.axial == "gravity":
        calc.condition(
            "Capacities follow the seismic axial force",
            None,
            basis.STRENGTHS,
            "Here they take that of gravity.",
            id="axial-force",
            serves=requirements.MODEL,
        )
    _check_masses(calc, context.building, site, options)
    check_damping(calc, context.building.damping, linear.DAMPING, spectra.DAMPING, serves=requirements.DAMPING)
    calc.assume("Diaphragms, foundations and any infills that the model leaves out are not assessed.")
    if options.secondary:
        calc.assume("Which members are secondary is the engineer's judgement: their share of stiffness is not limited.")


def limit_state_hazards(calc: Calculation, context: Context, options: AssessmentOptions) -> list[Hazard]:
    """The action at each limit state: that of its own site, or else the site's, scaled to its return period."""
    site = ec8_site(context, options.site)
    hazards = []
    for state in options.states:
        name = (options.hazards or {}).get(state, options.site)
        own_site = ec8_site(context, name)
        own_site.reference()  # stops here if the ground has no spectrum
        factor = term(f"γ_{state}", f"Factor on the action of site '{name}'", 1.0, source="its own site")
        if state not in (options.hazards or {}):
            period = site.parameter("return_periods", state)
            scale = basis.hazard_factor(
                period, site.parameter("reference_period"), calc.option(options, "exponent", "k")
            )
            factor = scale.renamed(f"γ_{state}", f"Factor on the action at {basis.NAMES[state]}")
        a_g = calc.step(
            f"a_g,{state}",
            f"Ground acceleration required at {state}",
            factor * own_site.a_g,
            ACCELERATION_G,
            basis.LIMIT_STATES,
            name=f"a_g_{state}",
        )
        hazards.append(Hazard(state=state, name=name, site=own_site, factor=factor.quoted("basis"), a_g=a_g))
    if (last := hazards[-1]).factor.si != 1 or last.name != options.site:
        calc.basis["level"] = f"limit state {last.state}"
    return hazards


def _check_masses(calc: Calculation, building: Building, site: Ec8Site, options: AssessmentOptions) -> None:
    """Without a category of use the floors count as dwellings, and the roof as not accessible."""
    category = options.use or "A"
    in_gravity = np.full(building.count, site.parameter("psi_2", category).si)
    if options.use is None:
        in_gravity[-1] = site.parameter("psi_2", "H").si
    phi = site.parameter("phi", "independent").si if category in ("A", "B", "C") else 1.0
    check_masses(
        calc,
        building,
        mass.SEISMIC_MASS,
        needs_gravity=True,
        imposed_in_gravity=in_gravity,
        imposed_in_mass=phi * in_gravity,
        serves=requirements.MASSES,
    )


def material(part: Part) -> Material:
    """The rules that give a part its capacities, by its section's material and any jacket."""
    section = part.section
    if part.whole and isinstance(section, ConcreteSection):
        return JoinedLeg(part, section, part.whole)
    if jacketed := in_jacket(part):
        return jacketed
    if isinstance(section, ConcreteSection | ConcreteShape) and part.kind != "brace":
        return concrete_member(part, section)
    if isinstance(section, SteelSection) or (section.material == "steel" and part.kind == "brace"):
        return Steel(part, section)
    if isinstance(section, MasonrySection):
        return Masonry(part, section)
    raise NotCovered(
        f"Section '{part.name}' has no capacities in EN 1998-3 as a {part.kind}. They are included for concrete "
        "sections of any form, rolled I-sections, steel braces of any form, and masonry piers."
    )


def criteria(part: Part, action: Action, rules: Rules) -> Iterator[Criterion]:
    """Each mechanism's demand and capacity, for one part at one limit state."""
    return material(part).criteria(action, rules_for(part, rules))


def rules_for(part: Part, rules: Rules) -> Rules:
    """The rules for one part. A new member takes no confidence factor."""
    return evolve(rules, confidence=term("CF", "Confidence factor of a new member", 1.0)) if part.added else rules
