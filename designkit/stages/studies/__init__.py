"""Studies of the recommended design: other diameters, other materials and other controls."""

from designkit.stages.studies import controls, pipes
from designkit.stages.studies.basis import read_basis
from designkit.stages.study import Study


def run(study: Study) -> None:
    basis = read_basis(study)
    if basis is None:
        return
    if basis.table.pipes:
        pipes.record(study, basis)
    if not basis.design.mix:
        controls.record(study, basis)
