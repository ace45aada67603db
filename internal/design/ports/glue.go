package ports

import (
	"context"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// File is a circuit, and the path that errors call it by.
type File struct {
	netlist.Circuit
	Path string
}

// Glue joins two circuits at their matched inputs. It takes over the left's
// graph, and appends the right's gates to it one for one.
func Glue(ctx context.Context, left, right File, matching Matching) (miter.Named, []string, error) {
	var notices []string
	var inputs, outputs, latches []int
	for _, ports := range []struct {
		kind        portKind
		left, right []string
		partner     *[]int
	}{
		{inputPorts, left.InputNames, right.InputNames, &inputs},
		{outputPorts, left.OutputNames, right.OutputNames, &outputs},
		{latchPorts, left.LatchNames(), right.LatchNames(), &latches},
	} {
		partner, said, err := matching.match(ports.kind, portList{left.Path, ports.left}, portList{right.Path, ports.right})
		if err != nil {
			return miter.Named{}, nil, err
		}
		*ports.partner, notices = partner, append(notices, said...)
	}
	if len(outputs) == 0 {
		return miter.Named{}, nil, fmt.Errorf("%s and %s have no outputs, so there is nothing to compare", left.Path, right.Path)
	}

	graph := left.Graph
	m := miter.Named{Miter: miter.Miter{Graph: graph, Constraints: left.Constraints}}
	for i, j := range inputs {
		m.Inputs = append(m.Inputs, miter.Port{Name: left.InputNames[i], RightName: right.InputNames[j], RightPosition: j})
	}
	latchPort := func(i, after int) miter.Port {
		return miter.Port{Name: left.Latches[i].Name, RightName: right.Latches[latches[i]].Name, RightPosition: after + latches[i], Latch: true}
	}
	for i := range latches {
		m.Inputs = append(m.Inputs, latchPort(i, len(inputs)))
	}
	image := make([]aig.Lit, right.Graph.Nodes())
	for i, port := range m.Inputs {
		image[right.Graph.Input(port.RightPosition).Node()] = graph.Input(i)
	}
	said, err := compareLatches(left, right, latches, image)
	if err != nil {
		return miter.Named{}, nil, err
	}

	graph.Grow(right.Graph.Gates())
	for n := right.Graph.FirstGate(); n < right.Graph.End(); n++ {
		gate := right.Graph.Gate(n)
		image[n] = graph.Append(gate.A.Through(image), gate.B.Through(image))
	}
	for i, j := range outputs {
		m.Pairs = append(m.Pairs, miter.Pair{Left: left.Outputs[i], Right: right.Outputs[j].Through(image)})
		m.Outputs = append(m.Outputs, miter.Port{Name: left.OutputNames[i], RightName: right.OutputNames[j], RightPosition: j})
	}
	for i, j := range latches {
		m.Pairs = append(m.Pairs, miter.Pair{Left: left.Latches[i].Next, Right: right.Latches[j].Next.Through(image)})
		m.Outputs = append(m.Outputs, latchPort(i, len(outputs)))
	}
	for _, constraint := range right.Constraints {
		m.Constraints = append(m.Constraints, constraint.Through(image))
	}
	if contradictory(ctx, m.Miter) {
		return miter.Named{}, nil, fmt.Errorf("no input word satisfies all the constraints of %s and %s, so there is nothing to compare", left.Path, right.Path)
	}
	return m, slices.Concat(notices, said, constraintNotice("the left file", left.Circuit), constraintNotice("the right file", right.Circuit)), nil
}

// contradictory reports whether a short search shows that the constraints never
// hold together. Any two circuits would then pass as equivalent.
func contradictory(ctx context.Context, m miter.Miter) bool {
	if len(m.Constraints) == 0 {
		return false
	}
	const budget = 200_000_000 // a few seconds
	g := aig.New(m.Graph.Inputs())
	_, status := sat.Satisfy(ctx, g, g.AndAll(g.Import(m.Graph, g.InputLits(), m.Constraints)...), budget)
	return status == sat.Unsat
}

// Ready takes each output of one circuit as saying that the two halves of a miter differ.
func Ready(f File) (miter.Named, []string, error) {
	if len(f.Outputs) == 0 {
		return miter.Named{}, nil, fmt.Errorf("%s has no outputs and no bad states, so there is nothing to prove", f.Path)
	}
	m := miter.Named{Miter: miter.Miter{Graph: f.Graph, Constraints: f.Constraints}, Ready: true}
	for i, name := range slices.Concat(f.InputNames, f.LatchNames()) {
		m.Inputs = append(m.Inputs, miter.Port{Name: name, RightPosition: i, Latch: i >= f.TrueInputs()})
	}
	for i, output := range f.Outputs {
		m.Pairs = append(m.Pairs, miter.Pair{Left: output, Right: aig.False})
		m.Outputs = append(m.Outputs, miter.Port{Name: f.OutputNames[i], RightPosition: i})
	}
	notices := constraintNotice("the file", f.Circuit)
	if len(f.Latches) > 0 {
		notices = append(notices, scan.Count(len(f.Latches), "latch is", "latches are")+" cut: states become inputs, so a difference may be in an unreachable state")
	}
	return m, notices, nil
}

func constraintNotice(subject string, c netlist.Circuit) []string {
	if len(c.Constraints) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s has %s; the verdict covers only the input words that satisfy every constraint", subject, scan.Count(len(c.Constraints), "constraint", "constraints"))}
}
