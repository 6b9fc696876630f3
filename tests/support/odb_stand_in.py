"""A stand-in for Abaqus's `odbAccess`, with only documented members. It tests logic, not Abaqus itself.

Its "database" is the .odb signature followed by JSON. Like the export script, it is valid Python 2.7.
"""

import json

import numpy as np

SIGNATURE = b"HKSRD0"
CENTROID, INTEGRATION_POINT = "CENTROID", "INTEGRATION_POINT"


class Members:
    def __init__(self, **members):
        self.__dict__.update(members)


class Repository:
    """Keys in order and look-up by name, but no iteration."""

    def __init__(self, pairs):
        self._pairs = list(pairs)

    def keys(self):
        return [key for key, _ in self._pairs]

    def __getitem__(self, key):
        return dict(self._pairs)[key]


def quaternion(matrix):
    """Scalar last, such that `matrix` is its usual rotation matrix (Bar-Itzhack's eigenvector method)."""
    m = np.array(matrix, float)
    k = np.zeros((4, 4))
    k[:3, :3] = m + m.T - np.trace(m) * np.eye(3)
    k[3, :3] = k[:3, 3] = m[2, 1] - m[1, 2], m[0, 2] - m[2, 0], m[1, 0] - m[0, 1]
    k[3, 3] = np.trace(m)
    return np.linalg.eigh(k)[1][:, -1]


def _at_centroids(block):
    labels, first = np.unique(block["elements"], return_index=True)
    data = [np.array(block["data"])[np.array(block["elements"]) == label].mean(axis=0) for label in labels]
    axes = block.get("axes") and [block["axes"][row] for row in first]
    return dict(block, elements=labels.tolist(), data=data, axes=axes, position=CENTROID)


class Field:
    def __init__(self, blocks, quirks):
        self._blocks, self._quirks = blocks, quirks
        self.locations = [Members(position=p) for p in {block["position"] for block in blocks}]

    def getSubset(self, position=None, elementType=None):
        if elementType is not None:
            return Field([block for block in self._blocks if block["type"] == elementType], self._quirks)
        blocks = [block for block in self._blocks if block["position"] == position]
        if position == CENTROID and not blocks:
            blocks = [_at_centroids(block) for block in self._blocks]
        return Field(blocks, self._quirks)

    @property
    def componentLabels(self):
        return tuple(self._blocks[0]["components"])

    def _place(self, block):
        point = block.get("section_point")
        return {
            "instance": Members(name=block["instance"]),
            "sectionPoint": point and Members(number=point[0], description=point[1]),
            "baseElementType": block["type"],
        }

    def _quaternions(self, block):
        if not block.get("axes"):
            return None
        values = np.array([quaternion(matrix) for matrix in block["axes"]], np.float32)
        if "conjugate" in self._quirks:
            values[:, :3] *= -1
        if "scrambled" in self._quirks:
            values = values[:, [1, 0, 2, 3]] * np.float32([1, 1, -1, 1])
        return np.roll(values, 1, axis=1) if "scalar first" in self._quirks else values

    @property
    def bulkDataBlocks(self):
        if "double" in self._quirks:
            raise RuntimeError("double precision")
        return [
            Members(
                elementLabels=np.array(block["elements"], np.int32),
                componentLabels=tuple(block["components"]),
                data=np.array(block["data"], np.float32),
                localCoordSystem=self._quaternions(block),
                **self._place(block)
            )
            for block in self._blocks
        ]  # fmt: skip

    @property
    def values(self):
        suffix = "Double" if "double" in self._quirks else ""
        values = []
        for block in self._blocks:
            for row, label in enumerate(block["elements"]):
                members = dict(self._place(block), elementLabel=label)
                members["data" + suffix] = block["data"][row]
                has_matrix = block.get("axes") and "no matrices" not in self._quirks
                members["localCoordSystem" + suffix] = block["axes"][row] if has_matrix else None
                values.append(Members(**members))
        return values


def _load(path):
    with open(path, "rb") as stream:  # noqa: PTH123
        return json.loads(stream.read()[len(SIGNATURE) :].decode("ascii"))


def isUpgradeRequiredForOdb(upgradeRequiredOdbPath):
    return "old" in _load(upgradeRequiredOdbPath)["quirks"]


def _frame(frame, quirks):
    return Members(
        loadCase=Members(name=frame["load_case"]) if "load_case" in frame else None,
        incrementNumber=frame.get("increment", 1),
        frameValue=frame.get("time", 1.0),
        fieldOutputs=Repository((name, Field(blocks, quirks)) for name, blocks in frame["fields"].items()),
    )


def _instance(instance):
    return Members(
        name=instance["name"],
        nodes=[Members(label=label, coordinates=np.float32(xyz)) for label, xyz in instance["nodes"]],
        elements=[Members(label=e[0], type=e[1], connectivity=tuple(e[2])) for e in instance["elements"]],
    )


def openOdb(path, readOnly=False):
    assert readOnly, "the user's database must not be opened for writing"
    source = _load(path)
    steps = [
        Members(
            name=step["name"],
            procedure=step.get("procedure", "*STATIC"),
            frames=[_frame(frame, source["quirks"]) for frame in step["frames"]],
        )
        for step in source["steps"]
    ]
    return Members(
        steps=Repository((step.name, step) for step in steps),
        rootAssembly=Members(instances=Repository((i["name"], _instance(i)) for i in source["instances"])),
        close=lambda: None,
    )


def write_database(path, instances, steps, quirks=()):
    contents = {"instances": instances, "steps": steps, "quirks": list(quirks)}
    path.write_bytes(SIGNATURE + json.dumps(contents).encode("ascii"))
    return path
