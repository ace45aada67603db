// Package netlist reads circuit files, matches their ports, and glues two
// circuits into a miter.
//
// A misread file gives a wrong verdict, so whatever a reader does not
// understand it refuses, with the file, the line and the cause. What it
// understands but leaves out or assumes, it reports in a notice. Notices are
// cached by content and so never hold a path.
package netlist
