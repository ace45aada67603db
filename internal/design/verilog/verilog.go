// Package verilog reads Verilog and SystemVerilog, through Yosys.
package verilog

import (
	"context"
	"errors"
	"regexp"
	"strings"

	"github.com/lecast/lecast/internal/design/blif"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/design/verilog/yosys"
)

var opening = regexp.MustCompile("^(//|/\\*|\\(\\*|`|(module|macromodule|primitive|package|interface|typedef|parameter|localparam|import|function)(\\s+[^=\\s]|$))")

// Claims reports whether a text starts as this format does.
func Claims(text []byte) bool {
	line, _ := scan.Opening(text)
	return opening.Match(line)
}

// Sources lists the other files whose bytes decide what [Read] returns.
func Sources(text []byte, origin netlist.Origin) ([]string, error) {
	design, err := yosys.Gather(origin.Path, text)
	if err != nil {
		return nil, err
	}
	return design.Sources()
}

// Read returns the circuit of a file, with notices that lack their subject.
func Read(ctx context.Context, text []byte, origin netlist.Origin) (netlist.Circuit, []string, error) {
	design, err := yosys.Gather(origin.Path, text)
	if err != nil {
		return netlist.Circuit{}, nil, err
	}
	converted, notices, err := design.BLIF(ctx, origin.Top)
	if err != nil {
		return netlist.Circuit{}, nil, err
	}
	circuit, more, err := readConverted(ctx, converted)
	if f, ok := errors.AsType[*scan.Fault](err); ok {
		// A line of Yosys's output would mean nothing to the user.
		cause, _, _ := strings.Cut(f.Cause, "; the other is on line")
		if cell, isCell := strings.CutSuffix(cause, blif.MissingModel); isCell {
			cause = cell + " is a black box, or a construct that cannot be compared"
		}
		err = scan.At(0, "%s", design.UserPaths(cause))
	}
	return circuit, append(notices, more...), err
}

// readConverted reads the BLIF that Yosys wrote.
func readConverted(ctx context.Context, text []byte) (netlist.Circuit, []string, error) {
	n, _, err := blif.ReadNetwork(text, "")
	if err != nil {
		return netlist.Circuit{}, nil, err
	}
	for _, id := range n.Outputs {
		if n.IsInput(id) {
			return netlist.Circuit{}, nil, scan.At(0, "port %s is an inout, which cannot be compared; split it into an input and an output", scan.Quote(n.NetName(id)))
		}
	}
	trueInputs := len(n.Inputs)
	for _, id := range n.Pins {
		exposeUndriven(n, id)
	}
	for _, id := range n.Outputs {
		exposeUndriven(n, id)
	}
	for _, latch := range n.Latches {
		exposeUndriven(n, latch.Next)
	}
	circuit, err := n.Circuit()
	if err != nil {
		return netlist.Circuit{}, nil, err
	}
	var notices []string
	if nameAsyncLatches(n, circuit.Latches) {
		notices = append(notices, "has asynchronous resets; each forces its register at once, and is taken to last until the next clock edge")
	}
	circuit, err = withoutUnknowns(ctx, circuit, trueInputs)
	return circuit, notices, err
}

// exposeUndriven makes an input of a net that has no driver, for [withoutUnknowns].
func exposeUndriven(n *netlist.Network, id netlist.Net) {
	if n.Drivers[id].Function == netlist.Undriven {
		n.Drivers[id].Function, n.Inputs = netlist.Input, append(n.Inputs, id)
	}
}

// isInternal reports whether Yosys made a name up.
func isInternal(name string) bool { return strings.HasPrefix(name, "$") }

// nameAsyncLatches gives each register with an asynchronous reset its own name
// back, and reports whether there are any. Yosys moves that name to a
// multiplexer between the state and the reset value.
func nameAsyncLatches(n *netlist.Network, latches []netlist.Latch) bool {
	renamed := map[netlist.Net]*netlist.Latch{}
	for i, latch := range n.Latches {
		if strings.Contains(latches[i].Name, "$async2sync") {
			renamed[latch.State] = &latches[i]
		}
	}
	for id := 0; id < len(n.Drivers) && len(renamed) > 0; id++ {
		for _, pin := range n.Reads(netlist.Net(id)) {
			if latch := renamed[pin]; latch != nil && isInternal(latch.Name) {
				latch.Name = n.NetName(netlist.Net(id))
			}
		}
	}
	return len(renamed) > 0
}
