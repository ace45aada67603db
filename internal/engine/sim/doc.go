// Package sim proves a miter by evaluating it on every input word.
//
// The outputs are grouped by the inputs that they read. Each group's cone is
// shrunk to a network of three-input gates (package lut), which is compiled to
// vector code (package kernel). Small cubes share a kernel. A large cube is
// halved into parts of a few milliseconds, and each part gets a kernel of its own.
package sim
