"""Prints as JSON what meshio finds in a VTU file. Corners are in meshio's order, which for a prism is Gmsh's."""
import json
import sys

import meshio
import numpy


def plain(value):
    """JSON has no NaN."""
    if isinstance(value, list):
        return [plain(each) for each in value]
    return None if value != value else value


mesh = meshio.read(sys.argv[1])
fields = {name: numpy.concatenate(blocks).tolist() for name, blocks in mesh.cell_data.items()}
found = {
    "types": [block.type for block in mesh.cells for _ in block.data],
    "corners": [mesh.points[cell].tolist() for block in mesh.cells for cell in block.data],
    "fields": {name: plain(values) for name, values in fields.items()},
    "names": {name: int(value[0]) for name, value in mesh.field_data.items()},
}
print(json.dumps(found))
