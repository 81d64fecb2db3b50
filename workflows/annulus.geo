// The gap between two cylinders round the origin, of radii 0.15 and 0.4.
SetFactory("OpenCASCADE");
Circle(1) = {0, 0, 0, 0.15};
Circle(2) = {0, 0, 0, 0.4};
Curve Loop(1) = {1};
Curve Loop(2) = {2};
Plane Surface(1) = {2, 1};
Physical Curve("inner") = {1};
Physical Curve("outer") = {2};
Physical Surface("gap") = {1};
