package design

import (
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// mostUnused is how many inputs that nothing reads a miter may keep. Each costs
// every stage some time and memory, and a header of a few bytes can declare millions.
const mostUnused = 1 << 14

// dropUnused takes the inputs that nothing reads out of a miter that has too many, and says so.
func dropUnused(m *miter.Named) []string {
	if len(m.Inputs) <= mostUnused {
		return nil
	}
	roots := m.Roots()
	var marks []*aig.Lit
	for i := range m.Reading.Undefined {
		marks = append(marks, m.Reading.Undefined[i].Lits()...)
	}
	for _, mark := range marks {
		roots = append(roots, *mark)
	}
	kept := m.Graph.Support(roots...)
	unused := len(m.Inputs) - len(kept)
	if unused <= mostUnused {
		return nil
	}
	graph, image, ports := aig.New(len(kept)), make([]aig.Lit, len(m.Inputs)), make([]miter.Port, len(kept))
	var rightOrder []int
	for i, position := range kept {
		image[position], ports[i], rightOrder = graph.Input(i), m.Inputs[position], append(rightOrder, m.Inputs[position].RightPosition)
	}
	slices.Sort(rightOrder)
	for i := range ports {
		ports[i].RightPosition, _ = slices.BinarySearch(rightOrder, ports[i].RightPosition)
	}
	rebuilt := graph.CopyImage(m.Graph, image, roots)
	for _, mark := range marks {
		*mark, _ = rebuilt.Of(*mark)
	}
	for side, nets := range m.Reading.Nets {
		m.Reading.Nets[side] = nets.Moved(rebuilt.Of)
	}
	m.Reading.Inputs, m.Reading.Kept = len(m.Inputs), kept
	m.Miter, m.Inputs = m.WithRoots(graph, rebuilt.All(m.Roots())), ports
	return []string{fmt.Sprintf("%d inputs that nothing reads are left out, so positions in the tables and in partition.inputs count only the other %d", unused, len(kept))}
}
