"""An exported .inp file, opened and solved by other programs. Each gives (L/h, metres of head) by node."""

import platform
import warnings

import pytest

from tests.support.epanet import toolkit
from tests.support.machine import lacking

try:
    import wntr
except ModuleNotFoundError:
    wntr = None


def _wntr():
    if wntr is None and platform.machine() not in ("x86_64", "AMD64"):
        pytest.skip("WNTR has no wheel for this processor.")
    return wntr or lacking("WNTR, which carries EPANET 2.2, is not installed.")


def by_epanet_2_3(path):
    en = toolkit()
    project = en.createproject()
    try:
        en.open(project, str(path), str(path.with_suffix(".rpt")), "")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of negative pressures, which some cases are about
            en.openH(project)
            en.initH(project, 0)
            en.runH(project)
        assert en.getstatistic(project, en.RELATIVEERROR) <= en.getoption(project, en.ACCURACY)
        assert en.getstatistic(project, en.ITERATIONS) <= en.getoption(project, en.TRIALS)
        return {
            en.getnodeid(project, node): (
                3600 * en.getnodevalue(project, node, en.DEMAND),
                en.getnodevalue(project, node, en.PRESSURE),
            )
            for node in range(1, en.getcount(project, en.NODECOUNT) + 1)
        }
    finally:
        en.deleteproject(project)


def by_epanet_2_2(path):
    """The library that WNTR carries, reading the file itself."""
    en, EN = _wntr().epanet.toolkit.ENepanet(version=2.2), wntr.epanet.util.EN
    en.ENopen(str(path), str(path.with_suffix(".rpt")), "")
    try:
        en.ENopenH()
        en.ENinitH(0)
        en.ENrunH()
        assert en.errcode in (0, 6)  # 6 warns of negative pressures, and 1 would be a failure to converge
        return {
            en.ENgetnodeid(node): (3600 * en.ENgetnodevalue(node, EN.DEMAND), en.ENgetnodevalue(node, EN.PRESSURE))
            for node in range(1, en.ENgetcount(EN.NODECOUNT) + 1)
        }
    finally:
        en.ENclose()


def read_by_wntr(path):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Changing the headloss formula")  # said of every Darcy-Weisbach file
        return _wntr().network.WaterNetworkModel(str(path))


def _at_start(results):
    flows, heads = (results.node[name].iloc[0].to_dict() for name in ("demand", "pressure"))
    return {name: (3.6e6 * flows[name], heads[name]) for name in flows}


def by_wntr(path):
    """WNTR reads the file, writes its own and has EPANET 2.2 solve that."""
    simulator = _wntr().sim.EpanetSimulator(read_by_wntr(path))
    return _at_start(simulator.run_sim(str(path.with_name("wntr")), convergence_error=True))


def by_wntrs_own_solver(path):
    return _at_start(_wntr().sim.WNTRSimulator(read_by_wntr(path)).run_sim(convergence_error=True))
