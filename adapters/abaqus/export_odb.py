"""Copy shell and beam stresses from an Abaqus output database into a file that fepost reads.

    abaqus python export_odb.py JOB.odb [OUTPUT.npz]

Writes JOB.npz beside JOB.odb, which is opened read-only. Exported are the mesh and S, SF and SSAVG of every
load case, or else of the last frame of each step.

This file stands alone: it needs only Abaqus's own Python, 2.7 or 3. It copies numbers and computes nothing.
"""

from __future__ import print_function

import io
import json
import os
import sys
import zipfile

import numpy as np

FORMAT = "fepost-odb-export"
VERSION = 1
VARIABLES = ("S", "SF", "SSAVG")
# Enough to identify any shell or beam; further nodes of solids are of no use.
MOST_NODES = 8
SAMPLES_PER_FIELD = 24


class ExportError(Exception):
    """A problem that the user can put right."""


class Archive(object):
    """An .npz written array by array, so that memory does not grow with the number of frames."""

    def __init__(self, path):
        self._zip = zipfile.ZipFile(path, "w", zipfile.ZIP_STORED, allowZip64=True)
        self._count = 0

    def add(self, values, dtype=None, name=None):
        """Store an array and return its name."""
        if name is None:
            self._count += 1
            name = "a%d" % self._count
        stream = io.BytesIO()
        np.save(stream, np.ascontiguousarray(values, dtype=dtype))
        self._zip.writestr(name + ".npy", stream.getvalue())
        return name

    def close(self):
        self._zip.close()


def text(value):
    """A name as text. In Python 2 it comes as bytes, in whatever code page the user had."""
    if not isinstance(value, (bytes, type(b"".decode("ascii")))):
        value = str(value)
    if not isinstance(value, bytes):
        return value
    try:
        return value.decode("utf-8")
    except UnicodeDecodeError:
        return value.decode("cp1252", "replace")


def instance_name(instance):
    return "" if instance is None else text(instance.name)


def export_mesh(archive, instance):
    node_labels, coordinates = [], []
    for node in instance.nodes:
        node_labels.append(node.label)
        coordinates.append((tuple(node.coordinates) + (0.0,))[:3])
    labels, type_numbers, connectivity, types = [], [], [], {}
    for element in instance.elements:
        labels.append(element.label)
        type_numbers.append(types.setdefault(text(element.type), len(types)))
        connectivity.append((tuple(element.connectivity) + (0,) * MOST_NODES)[:MOST_NODES])
    return {
        "name": instance_name(instance),
        "types": sorted(types, key=types.get),
        "node_labels": archive.add(node_labels, np.int32),
        "coordinates": archive.add(np.reshape(coordinates, (-1, 3)), np.float64),
        "element_labels": archive.add(labels, np.int32),
        "element_types": archive.add(type_numbers, np.int32),
        "connectivity": archive.add(np.reshape(connectivity, (-1, MOST_NODES)), np.int32),
    }


def either_precision(value, member):
    """A member of a field value, in whichever precision it is stored: Abaqus raises on the other."""
    try:
        return getattr(value, member)
    except Exception:
        return getattr(value, member + "Double")


def section_point_of(holder):
    point = holder.sectionPoint
    return (0, "") if point is None else (int(point.number), text(point.description))


def bulk_rows(field):
    return [
        {
            "instance": instance_name(block.instance),
            "section_point": section_point_of(block),
            "components": [text(label) for label in block.componentLabels],
            "elements": np.ravel(block.elementLabels),
            "data": np.asarray(block.data),
            "quaternions": block.localCoordSystem,
        }
        for block in field.bulkDataBlocks
    ]


def value_rows(field):
    """A field's rows read value by value, for output that the bulk interface does not hand over."""
    groups = {}
    for value in field.values:
        key = (instance_name(value.instance), text(value.baseElementType), section_point_of(value))
        groups.setdefault(key, []).append(value)
    rows = []
    for (instance, element_type, section_point), values in sorted(groups.items()):
        labels = field.getSubset(elementType=str(element_type)).componentLabels
        rows.append(
            {
                "instance": instance,
                "section_point": section_point,
                "components": [text(label) for label in labels],
                "elements": np.array([value.elementLabel for value in values]),
                "data": np.array([either_precision(value, "data") for value in values]),
                "quaternions": None,
            }
        )
    return rows


def rows_of(field):
    try:
        return bulk_rows(field)
    except MemoryError:
        raise
    except Exception as error:
        print("  reading value by value, which is slow (%s)" % error)
        return value_rows(field)


def export_rows(archive, variable, rows, keep):
    count = len(rows["elements"])
    quaternions = rows["quaternions"]
    has_axes = quaternions is not None and np.size(quaternions) == 4 * count
    return {
        "variable": variable,
        "instance": rows["instance"],
        "section_point": rows["section_point"][0],
        "description": rows["section_point"][1],
        "components": rows["components"],
        "elements": archive.add(rows["elements"][keep], np.int32),
        "data": archive.add(np.reshape(rows["data"], (count, -1))[keep]),
        "quaternions": archive.add(np.reshape(quaternions, (count, 4))[keep]) if has_axes else None,
    }


def sample_axes(field):
    """A few local systems as matrices, against which fepost checks its reading of the quaternions."""
    values = field.values
    samples = []
    for index in range(0, len(values), max(1, len(values) // SAMPLES_PER_FIELD)):
        value = values[index]
        matrix = either_precision(value, "localCoordSystem")
        if matrix is not None and np.size(matrix) == 9:
            samples.append(
                {
                    "instance": instance_name(value.instance),
                    "element": int(value.elementLabel),
                    "matrix": np.reshape(matrix, (3, 3)).astype(float).tolist(),
                }
            )
    return samples


def export_field(archive, variable, field, constants):
    centroids = field.getSubset(position=constants.CENTROID)
    at_centroids = [rows for rows in rows_of(centroids) if len(rows["elements"])]
    blocks = [export_rows(archive, variable, rows, slice(None)) for rows in at_centroids]
    stored = [location.position for location in field.locations]
    # Where some centroid values are stored, Abaqus derives none for the other elements.
    if constants.INTEGRATION_POINT in stored and (constants.CENTROID in stored or not blocks):
        for rows in rows_of(field.getSubset(position=constants.INTEGRATION_POINT)):
            place = (rows["instance"], rows["section_point"])
            done = [r["elements"] for r in at_centroids if (r["instance"], r["section_point"]) == place]
            labels = set(np.concatenate(done).tolist()) if done else set()
            keep = np.array([label not in labels for label in rows["elements"].tolist()], bool)
            if keep.any():
                blocks.append(export_rows(archive, variable, rows, keep))
    return blocks, sample_axes(centroids)


def chosen_frames(step):
    frames = [step.frames[index] for index in range(len(step.frames))]
    return [frame for frame in frames if frame.loadCase is not None] or frames[-1:]


def export_frame(archive, step, frame, constants):
    procedure = text(step.procedure).upper()
    entry = {
        "step": text(step.name),
        "procedure": procedure,
        "load_case": "" if frame.loadCase is None else text(frame.loadCase.name),
        "increment": int(frame.incrementNumber),
        "step_time": float(frame.frameValue),
        "is_mode": procedure.startswith(("*BUCKLE", "*FREQUENCY", "*COMPLEX FREQUENCY")),
        "blocks": [],
        "samples": [],
    }
    available = [] if entry["is_mode"] else frame.fieldOutputs.keys()
    found = [variable for variable in VARIABLES if variable in available]
    title = " ".join([entry["step"], entry["load_case"]]).strip().encode("ascii", "replace").decode("ascii")
    print("%s: %s" % (title, ", ".join(found) or ("mode shapes" if entry["is_mode"] else "no stresses")))
    for variable in found:
        blocks, samples = export_field(archive, variable, frame.fieldOutputs[variable], constants)
        entry["blocks"] += blocks
        entry["samples"] += samples
    return entry


def write_archive(odb, path, constants):
    archive = Archive(path)
    try:
        frames = []
        for name in odb.steps.keys():
            step = odb.steps[name]
            frames += [export_frame(archive, step, frame, constants) for frame in chosen_frames(step)]
        if not any(frame["blocks"] for frame in frames):
            raise ExportError(
                "the database holds no S, SF or SSAVG in a load step. "
                "Request S under *Element Output and run the analysis again."
            )
        instances = odb.rootAssembly.instances
        meshes = [export_mesh(archive, instances[name]) for name in instances.keys()]
        contents = {"format": FORMAT, "version": VERSION, "instances": meshes, "frames": frames}
        archive.add(np.frombuffer(json.dumps(contents).encode("ascii"), np.uint8), name=FORMAT)
    finally:
        archive.close()


def export(source, target):
    try:
        import abaqusConstants
        import odbAccess
    except ImportError:
        raise ExportError("this script needs Abaqus. Run: abaqus python export_odb.py JOB.odb")
    if not os.path.isfile(source):
        raise ExportError("%s does not exist." % source)
    if not target.lower().endswith(".npz"):
        raise ExportError("the name of the output file must end in .npz, which %s does not." % target)
    # An export that was interrupted must not be taken for a whole one.
    unfinished = target + ".part"
    try:
        if odbAccess.isUpgradeRequiredForOdb(upgradeRequiredOdbPath=source):
            raise ExportError(
                "%s is from an older release. Run: abaqus upgrade -job upgraded -odb %s\n"
                "and then: abaqus python export_odb.py upgraded.odb %s" % (source, source, target)
            )
        odb = odbAccess.openOdb(path=source, readOnly=True)
    except ExportError:
        raise
    except Exception as error:
        raise ExportError("Abaqus cannot open %s: %s" % (source, error))
    try:
        write_archive(odb, unfinished, abaqusConstants)
        if os.path.exists(target):
            os.remove(target)
        os.rename(unfinished, target)
    except EnvironmentError as error:
        raise ExportError("cannot write %s (%s). Name another output file." % (target, error.strerror))
    finally:
        odb.close()
        if os.path.exists(unfinished):
            os.remove(unfinished)


def main(arguments):
    if len(arguments) not in (1, 2) or arguments[0].startswith("-"):
        print(__doc__)
        return 2
    source = arguments[0] if arguments[0].lower().endswith(".odb") else arguments[0] + ".odb"
    target = arguments[1] if len(arguments) == 2 else source[: -len(".odb")] + ".npz"
    try:
        export(source, target)
    except ExportError as error:
        print("Error: %s" % error, file=sys.stderr)
        return 2
    print("Wrote %s. Keep it beside the .inp file and run fepost check on that." % target)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
