"""The public Python names. mkdocstrings fills in their signatures and docstrings."""

from markup import page

# Each section's introduction and, by module, its names. A name that has been released stays for good.
PUBLIC: dict[str, tuple[str, dict[str, str]]] = {
    "Checking a model": ("", {"fepost": "check open read Assessment InputError"}),
    "PyVista plugin": (
        "Reach these as `mesh.fepost` and `pyvista.read`, not by their paths.",
        {"fepost.plugin.accessor": "ResultAccessor", "fepost.plugin.readers": "read_bdf read_op2"},
    ),
    "Rule inputs": (
        "N, mm and MPa, compression positive. Each field is a number, or an array with a row per member.",
        {
            "fepost.rules": "Plates Edges Stresses Trace Step RuleInputError",
            "fepost.rules.shapes": "Stiffeners Profile Ends Curvature Pillars PillarSection",
        },
    ),
    "Rule sets": (
        "",
        {
            "fepost.rules.registry": "rule_set",
            "fepost.rules.interface": "RuleSet Option Kind PanelSet PanelResult PillarResult Conventions "
            "MemberTable Requirement Duty Stress StressLimit GirderStiffness",
        },
    ),
    "Rule functions": (
        "`fepost.rules.s35` and `fepost.rules.s35.profiles` also have `Edition` as `Profile`, and `EDITIONS` "
        "as `PROFILES`.",
        {
            "fepost.rules.s35": "check_plates prepare_plates check_prepared PlateResult LimitState allowable "
            "Edition EDITIONS slenderness",
            "fepost.rules.s35.rule_set": "S35",
            "fepost.rules.din18800": "check_transverse BKI_NAVAL HATCH_S21A",
        },
    ),
    "Models and adapters": (
        "`fepost.model` also has `InputError`.",
        {
            "fepost.model": "Adapter Model Nodes Shells Lines Material Property Section Wall Group "
            "Constraints LoadCase CaseResults ShellGeometry shell_geometry rotate_stress IdIndex read_model "
            "Load Fact FactKind",
            "fepost.model.files": "read_head read_text read_bytes decode siblings find_included plain_name "
            "require_sane_packing ResultFile",
        },
    ),
    "Sample models": (
        "",
        {
            "fepost_samples": "hold_files nastran_hold_files sample_files loads",
            "fepost_samples.hold": "build_hold Hold Condition",
            "fepost_samples.bulkhead": "build_bulkhead Bulkhead",
            "fepost_samples.hatch_cover": "build_hatch_cover HatchCover Trough",
            "fepost_samples.pillared_deck": "build_pillared_deck PillaredDeck",
            "fepost_samples.calculix": "deck_text solve",
            "fepost_samples.nastran": "deck_text solve",
            "fepost_samples.structure": "Structure KnownPanel Plating Profile AH36",
            "fepost_samples.builder": "Builder",
        },
    ),
}


def public_names(section: str) -> list[str]:
    return [f"{module}.{name}" for module, names in PUBLIC[section][1].items() for name in names.split()]


def python_page() -> str:
    blocks = [
        "# Python",
        "These names are public, and [later versions keep them](compatibility.md). "
        "[Work in Python](../how-to/python.md) shows them in use.",
    ]
    for section, (introduction, _) in PUBLIC.items():
        blocks += [f"## {section}", introduction, *(f"::: {name}" for name in public_names(section))]
    return page(*blocks)
