package netlist

import (
	"context"
	"errors"
	"strings"

	"github.com/lecast/lecast/internal/design/netlist/yosys"
	"github.com/lecast/lecast/internal/system/textfile"
)

func readVerilog(ctx context.Context, path string, text []byte, top string) (Circuit, []string, error) {
	design, err := yosys.Gather(path, text)
	if err != nil {
		return Circuit{}, nil, err
	}
	converted, notices, err := design.BLIF(ctx, top)
	if err != nil {
		return Circuit{}, nil, err
	}
	circuit, more, err := readConverted(ctx, converted)
	if f, ok := errors.AsType[*fault](err); ok {
		// A line of Yosys's output would mean nothing to the user.
		cause, _, _ := strings.Cut(f.cause, "; the other is on line")
		if cell, isCell := strings.CutSuffix(cause, missingModel); isCell {
			cause = cell + " is a black box, or a construct that cannot be compared"
		}
		err = faultAt(0, "%s", design.UserPaths(cause))
	}
	return circuit, append(notices, more...), err
}

// verilogSources returns nothing for a file in another format.
func verilogSources(path string) ([]string, error) {
	text, err := textfile.Head(path, 1<<16)
	if err == nil && mayBeVerilog(text) {
		text, err = textfile.Read(path, maxFileSize)
	}
	if err != nil || recognise(text) != verilog {
		return nil, err
	}
	design, err := yosys.Gather(path, text)
	if err != nil {
		return nil, err
	}
	return design.Sources()
}

// readConverted reads the BLIF that Yosys wrote.
func readConverted(ctx context.Context, text []byte) (Circuit, []string, error) {
	n, _, err := readNetwork(text, "")
	if err != nil {
		return Circuit{}, nil, err
	}
	for _, id := range n.outputs {
		if n.isInput(id) {
			return Circuit{}, nil, faultAt(0, "port %s is an inout, which cannot be compared; split it into an input and an output", quote(n.netName(id)))
		}
	}
	trueInputs := len(n.inputs)
	for _, id := range n.pins {
		n.exposeUndriven(id)
	}
	for _, id := range n.outputs {
		n.exposeUndriven(id)
	}
	for _, latch := range n.latches {
		n.exposeUndriven(latch.next)
	}
	circuit, err := n.circuit()
	if err != nil {
		return Circuit{}, nil, err
	}
	var notices []string
	if n.nameAsyncLatches(circuit.Latches) {
		notices = append(notices, "has asynchronous resets; each forces its register at once, and is taken to last until the next clock edge")
	}
	circuit, err = withoutUnknowns(ctx, circuit, trueInputs)
	return circuit, notices, err
}

// exposeUndriven makes an input of a net that has no driver, for [withoutUnknowns].
func (n *network) exposeUndriven(id net) {
	if n.drivers[id].function == undriven {
		n.drivers[id].function, n.inputs = input, append(n.inputs, id)
	}
}

// isInternal reports whether Yosys made a name up.
func isInternal(name string) bool { return strings.HasPrefix(name, "$") }

// nameAsyncLatches gives each register with an asynchronous reset its own name
// back, and reports whether there are any. Yosys moves that name to a
// multiplexer between the state and the reset value.
func (n *network) nameAsyncLatches(latches []Latch) bool {
	renamed := map[net]*Latch{}
	for i, latch := range n.latches {
		if strings.Contains(latches[i].Name, "$async2sync") {
			renamed[latch.state] = &latches[i]
		}
	}
	for id := 0; id < len(n.drivers) && len(renamed) > 0; id++ {
		for _, pin := range n.reads(net(id)) {
			if latch := renamed[pin]; latch != nil && isInternal(latch.Name) {
				latch.Name = n.netName(net(id))
			}
		}
	}
	return len(renamed) > 0
}
