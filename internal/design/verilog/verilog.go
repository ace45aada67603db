// Package verilog reads Verilog and SystemVerilog, with the meaning that a simulator gives them.
//
// Package source prepares the text, Yosys elaborates it, package rtlil reads
// the result, and package lower builds its gates with those of package fourstate.
package verilog

import (
	"context"
	"fmt"
	"regexp"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/design/verilog/lower"
	"github.com/lecast/lecast/internal/design/verilog/source"
	"github.com/lecast/lecast/internal/design/verilog/yosys"
)

var opening = regexp.MustCompile("^(//|/\\*|\\(\\*|`|(module|macromodule|primitive|package|interface|typedef|parameter|localparam|import|function)(\\s+[^=\\s]|$))")

// Claims reports whether a text starts as this format does.
func Claims(text []byte) bool {
	line, _ := scan.Opening(text)
	return opening.Match(line)
}

// Sources lists the other files whose bytes decide what [Read] returns. Some may be missing.
func Sources(ctx context.Context, text []byte, origin netlist.Origin) ([]string, error) {
	program, err := yosys.Program()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", origin.Path, err)
	}
	readings, err := source.Read(ctx, origin.Path, text)
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, design := range readings {
		paths = append(paths, design.Sources()...)
	}
	return append(paths, program), nil
}

// Read returns the circuit of a file, with notices that lack their subject.
func Read(ctx context.Context, text []byte, origin netlist.Origin) (circuit netlist.Circuit, notices []string, err error) {
	readings, err := source.Read(ctx, origin.Path, text)
	if err != nil {
		return circuit, nil, err
	}
	for _, design := range readings {
		if circuit, notices, err = build(ctx, design, origin.Top, source.FoldDeclared); err == nil {
			break
		}
	}
	return circuit, notices, err
}

func build(ctx context.Context, design *source.Design, top string, folding source.Folding) (netlist.Circuit, []string, error) {
	rewritten, err := design.Rewrite(folding)
	if err != nil {
		return netlist.Circuit{}, nil, err
	}
	elaborated, notices, err := yosys.Elaborate(ctx, rewritten, top)
	if err != nil && rewritten.CanFoldMore && ctx.Err() == nil {
		return build(ctx, design, top, source.FoldPlain) // it may have needed some call to be a constant
	}
	if err != nil {
		return netlist.Circuit{}, nil, err
	}
	circuit, err := lower.Circuit(ctx, elaborated, rewritten)
	return circuit, notices, err
}
