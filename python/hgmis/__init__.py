"""Maximal independent sets of hypergraphs: as many things as fit under "at most t of this group".

>>> import hgmis
>>> groups = {"etcd": ["a", "b", "c"], "web": ["c", "d"]}
>>> result = hgmis.solve(groups, threshold={"etcd": 1}, include=["d"], exclude=["a"])
>>> result.members, result.complement
(['b', 'd'], ['a', 'c'])

`solve` finds one set, and `waves` splits all vertices into few. `verify` and `explain` judge a set
from anywhere. `read` says which data they all take, and a `Client` has a fleet do the work.
"""

from pkgutil import extend_path

from ._checking import Explanation, Full, explain, verify
from ._client import Client, Job
from ._errors import Error, FleetError, InputError, InputWarning, RejectedError, TooLargeError
from ._hypergraph import Hypergraph, read
from ._native import VERSION
from ._results import Result, Schedule
from ._solving import solve, waves

# Stubs that protoc makes of jobs.proto are the package `hgmis.v1`, in a folder of the user's.
__path__ = extend_path(__path__, __name__)
__version__: str = VERSION
__all__ = [
    "Client",
    "Error",
    "Explanation",
    "FleetError",
    "Full",
    "Hypergraph",
    "InputError",
    "InputWarning",
    "Job",
    "RejectedError",
    "Result",
    "Schedule",
    "TooLargeError",
    "explain",
    "read",
    "solve",
    "verify",
    "waves",
]

for _name in __all__:
    globals()[_name].__module__ = __name__
