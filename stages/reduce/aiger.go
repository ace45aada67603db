package reduce

import (
	"io"
	"slices"

	"github.com/lecast/lecast/internal/design/aiger"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/schema"
)

// writeAIGER writes each circuit with the ports of its own file, in that file's
// order. A ready miter is one circuit, whose outputs are 1 on a counterexample.
func writeAIGER(dir schema.Dir, m miter.Named) error {
	left, right := m.Miter.Outputs()
	asLeft := func(i int, port miter.Port) (int, string) { return i, port.Name }
	if m.Ready {
		m.Graph = m.Graph.Clone()
		allowed := m.Graph.AndAll(m.Constraints...)
		for i := range left {
			left[i] = m.Graph.And(allowed, m.Graph.Xor(left[i], right[i]))
		}
		m.Constraints = nil
		return writeSide(schema.LeftAIGER.In(dir), m, left, asLeft)
	}
	if err := writeSide(schema.LeftAIGER.In(dir), m, left, asLeft); err != nil {
		return err
	}
	return writeSide(schema.RightAIGER.In(dir), m, right, func(_ int, port miter.Port) (int, string) {
		return port.RightPosition, port.RightName
	})
}

func writeSide(path string, m miter.Named, outputs []aig.Lit, place func(int, miter.Port) (position int, name string)) error {
	c := netlist.Circuit{
		Graph:       aig.New(len(m.Inputs)),
		Outputs:     make([]aig.Lit, len(outputs)),
		InputNames:  make([]string, len(m.Inputs)),
		OutputNames: make([]string, len(outputs)),
	}
	inputs := make([]aig.Lit, len(m.Inputs))
	for i, port := range m.Inputs {
		position, name := place(i, port)
		inputs[i], c.InputNames[position] = c.Graph.Input(position), name
	}
	roots := c.Graph.Copy(m.Graph, inputs, slices.Concat(outputs, m.Constraints))
	for i, port := range m.Outputs {
		position, name := place(i, port)
		c.Outputs[position], c.OutputNames[position] = roots[i], name
	}
	c.Constraints = roots[len(outputs):]
	return atomicfile.Write(path, func(w io.Writer) error { return aiger.Write(w, c, true) })
}
