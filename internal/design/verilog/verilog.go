// Package verilog reads Verilog and SystemVerilog, with the meaning that a simulator gives them.
//
// Package source preprocesses the text, and package structural reads each module
// that is a plain netlist. Yosys elaborates the others that the top needs, and
// package rtlil reads its result. Package lower then builds the gates of them
// all, with those of package fourstate.
package verilog

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"unsafe"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/design/verilog/filelist"
	"github.com/lecast/lecast/internal/design/verilog/source"
	"github.com/lecast/lecast/internal/design/verilog/yosys"
	"github.com/lecast/lecast/internal/system/lazy"
	"github.com/lecast/lecast/internal/system/textfile"
)

var opening = lazy.Regexp("^(//|/\\*|\\(\\*|`|(module|macromodule|primitive|package|interface|typedef|parameter|localparam|import|function)(\\s+[^=\\s]|$))")

// Claims reports whether a text starts as this format does.
func Claims(text []byte) bool {
	line, _ := scan.Opening(text)
	return opening().Match(line)
}

// gather returns the files of a design, and the paths of those that a list names.
func gather(text []byte, origin netlist.Origin) (in source.Input, listed []string, err error) {
	in = source.Input{Path: origin.Path, IncludeDirs: origin.IncludeDirs, Defines: origin.Defines}
	for _, l := range origin.Libraries {
		if l.Cells == nil {
			in.Libraries = append(in.Libraries, source.File{Path: l.Path, Text: l.Verilog, Library: true})
		}
	}
	if !filelist.Claims(origin.Path) {
		in.Files = []source.File{{Path: origin.Path, Text: frozen(text)}}
		return in, nil, nil
	}
	list, err := filelist.Read(origin.Path, text)
	if err != nil {
		return in, nil, err
	}
	// The command line has the last word on a macro, and the first on an include.
	in.Defines, in.IncludeDirs = slices.Concat(list.Defines, in.Defines), slices.Concat(in.IncludeDirs, list.IncludeDirs)
	in.Folders, in.Extensions, listed = list.Folders, list.Extensions, list.Lists
	seen := map[string]bool{}
	for _, entry := range list.Files {
		if seen[filepath.Clean(entry.Path)] {
			continue
		}
		text, err := textfile.Read(entry.Path, source.MaxFileSize)
		if err != nil {
			return in, nil, fmt.Errorf("%s: %w", entry.Place, err)
		}
		in.Files = append(in.Files, source.File{Path: entry.Path, Text: frozen(text), Library: entry.Library})
		seen[filepath.Clean(entry.Path)], listed = true, append(listed, entry.Path)
	}
	return in, listed, nil
}

// frozen spares a copy of a large file, whose bytes nothing changes once they are read.
func frozen(text []byte) string { return unsafe.String(unsafe.SliceData(text), len(text)) }

// Sources lists the other files whose bytes may decide what [Read] returns, apart from the libraries. Some may be missing.
func Sources(ctx context.Context, text []byte, origin netlist.Origin) ([]string, error) {
	in, paths, err := gather(text, origin)
	if err != nil {
		return nil, err
	}
	more, err := source.Sources(ctx, in)
	if program, absent := yosys.Program(); absent == nil {
		more = append(more, program)
	}
	return append(paths, more...), err
}

// Read returns the circuit of a file or a list of files, with notices that lack their subject.
func Read(ctx context.Context, text []byte, origin netlist.Origin) (netlist.Circuit, []string, error) {
	in, _, err := gather(text, origin)
	if err != nil {
		return netlist.Circuit{}, nil, err
	}
	built, err := read(ctx, in, origin, false)
	if err != nil {
		return netlist.Circuit{}, nil, err
	}
	// Code that is only for simulators is left out as a last resort, or if it has
	// start values, which would match no netlist.
	if len(built.survey.Assumptions(built.needed)) > 0 {
		if simulated, err := read(ctx, in, origin, true); err == nil && source.Initials(simulated.needed) == source.Initials(built.needed) {
			if circuit, notices, err := simulated.circuit(ctx); err == nil {
				return circuit, notices, nil
			}
		}
	}
	return built.circuit(ctx)
}
