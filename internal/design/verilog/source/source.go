// Package source prepares Verilog so that Yosys elaborates it as a simulator reads it.
//
// [Read] expands includes and macros. [Design.Rewrite] then guards each index that
// Yosys would truncate, and records what Yosys's output no longer shows.
//
// Yosys is given one file, in which no user's path appears.
package source

import (
	"fmt"
	"path/filepath"

	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Design is a Verilog file after preprocessing.
type Design struct {
	tokens []token
	// files are the main file and those that it includes.
	files []file
	// Data are the files that memories are loaded from.
	Data []Data
	// Assumptions lack their subject.
	Assumptions []miter.Assumption
}

type file struct {
	path string
	// name is as the `include has it, and empty for the main file.
	name string
}

// Data is the file of a $readmem.
type Data struct {
	// Name is what the rewritten text calls it.
	Name, Path string
	Text       []byte
	// Missing is no fault if the $readmem is never elaborated.
	Missing bool
}

// Sources lists the other files whose bytes, or whose absence, decide the design.
func (d *Design) Sources() (paths []string) {
	for _, f := range d.files[1:] {
		paths = append(paths, f.path)
	}
	for _, data := range d.Data {
		paths = append(paths, data.Path)
	}
	return paths
}

// Place is a line of a user's file. Line is 0 for the file as a whole.
type Place struct {
	Path, name string
	Line       int
}

func (d *Design) place(at position) Place {
	return Place{d.files[at.file].path, d.files[at.file].name, int(at.line)}
}

func (p Place) String() string {
	if p.Line == 0 {
		return p.Path
	}
	return fmt.Sprintf("%s:%d", p.Path, p.Line)
}

// Words names the place with no path, for a notice.
func (p Place) Words() string {
	if p.name == "" {
		return fmt.Sprintf("line %d", p.Line)
	}
	return fmt.Sprintf("line %d of the included %s", p.Line, scan.Quote(filepath.Base(p.name)))
}

// Errorf returns a refusal at the place.
func (p Place) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", p, fmt.Errorf(format, args...))
}
