"""The HST of the package ship-framework, behind the oracle's protocol.

pip install ship-framework
rwgm oracle --embedding -- python ship_adapter.py
"""

import json
import sys

import numpy as np
from SHiP import SHiP


def distances(points: list[list[float]]) -> list[list[float]]:
    tree = SHiP(data=np.array(points, float), treeType="HST").get_tree(0)
    table = tree.distance_matrix()
    np.fill_diagonal(table, 0)  # version 0.1.5 leaves the first entry uninitialized
    return table.tolist()


for line in sys.stdin:
    message = json.loads(line)
    if message["op"] == "hello":
        reply = {"protocol": 1, "name": "ship-framework", "randomness": "own"}
    else:
        reply = {"distances": distances(message["points"])}
    print(json.dumps(reply), flush=True)
