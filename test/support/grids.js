/** A lattice as a flow solver would hold it, with so many cells along each axis. `place` maps the unit square or cube. */
export function lattice(counts, place = (point) => point) {
  const [nx, ny, nz = 0] = counts;
  const index = (i, j, k) => i + (nx + 1) * (j + (ny + 1) * k);
  const [points, cells] = [[], []];
  for (let k = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++) {
        points.push(place([i / nx, j / ny, k / nz].slice(0, counts.length)));
        const ring = (layer) => [
          index(i, j, layer),
          index(i + 1, j, layer),
          index(i + 1, j + 1, layer),
          index(i, j + 1, layer),
        ];
        if (i < nx && j < ny && (k < nz || nz === 0)) cells.push(nz === 0 ? ring(0) : [...ring(k), ...ring(k + 1)]);
      }
    }
  }
  return { points, cells };
}

export const middlesOf = ({ points, cells }) =>
  cells.map((corners) =>
    points[0].map((_, axis) => corners.reduce((total, corner) => total + points[corner][axis] / corners.length, 0)),
  );

export const bytesOf = (text) => new TextEncoder().encode(text);

/** Quadrilaterals or hexahedra, with arrays by name. */
export function vtuOf({ points, cells }, { cellData = {}, pointData = {} }) {
  const array = (name, values, width = 1) =>
    `<DataArray type="Float64" Name="${name}" NumberOfComponents="${width}" format="ascii">${values.flat().join(" ")}</DataArray>`;
  const arrays = (data) =>
    Object.entries(data)
      .map(([name, values]) => array(name, values, values[0].length))
      .join("\n");
  return bytesOf(`<VTKFile type="UnstructuredGrid"><UnstructuredGrid>
<Piece NumberOfPoints="${points.length}" NumberOfCells="${cells.length}">
<Points>${array(
    "points",
    points.map(([x, y, z = 0]) => [x, y, z]),
    3,
  )}</Points>
<Cells>${array("connectivity", cells)}${array(
    "offsets",
    cells.map(({ length }, i) => length * (i + 1)),
  )}
${array(
  "types",
  cells.map(({ length }) => (length === 4 ? 9 : 12)),
)}</Cells>
<CellData>${arrays(cellData)}</CellData><PointData>${arrays(pointData)}</PointData>
</Piece></UnstructuredGrid></VTKFile>`);
}
