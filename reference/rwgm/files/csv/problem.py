"""A whole problem from CSV files: the metric, the servers, and the requests as they come."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from rwgm.files.csv.place_list import Place
from rwgm.files.csv.python_options import checked_options
from rwgm.files.csv.reading import CsvFiles, Reading, UsedHeadings
from rwgm.files.text import as_path
from rwgm.paper.game import Instance
from rwgm.paper.metric import Metric


@dataclass(frozen=True)
class Problem:
    """An instance whose servers and requests have ids, and whose requests are read on demand."""

    metric: Metric
    servers: list[Place]
    requests: Iterator[Place]
    columns: UsedHeadings = field(default_factory=dict)  #: the requests' come once they are read

    def instance(self, requests: list[Place]) -> Instance:
        """The instance of these servers and the given requests, without the ids."""
        return Instance(self.metric, (s.point for s in self.servers), (r.point for r in requests))

    @staticmethod
    def numbered(instance: Instance, first: int | None) -> "Problem":
        """The instance as a problem whose ids are 0, 1, …, cut to its `first` requests if given."""
        servers, requests = (
            [Place(str(number), point, 1) for number, point in enumerate(side)]
            for side in (instance.servers, instance.requests[:first])
        )
        return Problem(instance.metric, servers, iter(requests))

    @staticmethod
    def read(files: CsvFiles) -> "Problem":
        """Read the metric and the servers now. The requests are read as they are asked for."""
        reading = Reading(files)
        return Problem(reading.metric, reading.servers, reading.requests(), reading.used)


def read_csv(servers: str | Path, requests: str | Path, **options: Any) -> Instance:
    """Read servers and requests as `rwgm match` does. The reader's notes come as warnings.

    An option is one of that command's flags for its input, with underscores: `edges="roads.csv"`,
    `columns="lat,lon"`, `skip_incomplete=True`, `first=100`.
    """
    example = "read_csv('stations.csv', 'calls.csv')"
    paths = as_path(servers, "servers", example), as_path(requests, "requests", example)
    known = [option.name for option in fields(CsvFiles)][len(paths) :]
    problem = Problem.read(CsvFiles(*paths, **checked_options(options, known)))
    return problem.instance(list(problem.requests))
