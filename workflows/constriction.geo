// A microchannel that narrows to a throat, in metres.
um = 1e-6;
DefineConstant[ throat = 12 ]; // its width, in micrometres
h = 2.5 * um;
w = 15 * um;
t = throat / 2 * um;

Point(1) = {0, -w, 0, h};
Point(2) = {30 * um, -w, 0, h};
Point(3) = {45 * um, -t, 0, h};
Point(4) = {60 * um, -t, 0, h};
Point(5) = {75 * um, -w, 0, h};
Point(6) = {100 * um, -w, 0, h};
Point(7) = {100 * um, w, 0, h};
Point(8) = {75 * um, w, 0, h};
Point(9) = {60 * um, t, 0, h};
Point(10) = {45 * um, t, 0, h};
Point(11) = {30 * um, w, 0, h};
Point(12) = {0, w, 0, h};
For i In {1:12}
  Line(i) = {i, i % 12 + 1};
EndFor
Curve Loop(1) = {1:12};
Plane Surface(1) = {1};

Physical Curve("inlet") = {12};
Physical Curve("outlet") = {6};
Physical Curve("walls") = {1:5, 7:11};
Physical Surface("channel") = {1};
