// A small reheating furnace, in millimetres. To mesh it: gmsh -3 furnace.geo -o furnace.msh
SetFactory("OpenCASCADE");

Box(1) = {0, 0, 0, 3000, 1600, 1400};             // the chamber
Box(2) = {2400, 500, 1400, 600, 600, 500};        // the stack
Box(3) = {800, 400, 0, 1400, 800, 300};           // the load, on the hearth
Box(4) = {300, 550, 650, 1400, 500, 450};         // the flame
BooleanUnion(5) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
BooleanDifference(6) = { Volume{5}; Delete; }{ Volume{3}; Delete; };
BooleanFragments{ Volume{6}; Delete; }{ Volume{4}; Delete; }

flame() = Volume In BoundingBox{299, 549, 649, 1701, 1051, 1101};
gas() = Volume{:};
gas() -= flame();
Physical Volume("flame") = flame();
Physical Volume("gas") = gas();

load() = Surface In BoundingBox{799, 399, -1, 2201, 1201, 301};
hearth() = Surface In BoundingBox{-1, -1, -1, 3001, 1601, 1};
flue() = Surface In BoundingBox{2399, 499, 1899, 3001, 1101, 1901};
lining() = Surface{:};
lining() -= {load(), hearth(), flue(), Surface In BoundingBox{299, 549, 649, 1701, 1051, 1101}};
Physical Surface("load") = load();
Physical Surface("hearth") = hearth();
Physical Surface("flue") = flue();
Physical Surface("lining") = lining();

Mesh.MeshSizeMax = 210;
