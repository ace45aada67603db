package lower

import (
	"slices"

	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/miter"
)

// races names a register that one block assigns with = while another reads it on the same edge.
func (l *lowering) races(live []*register) []miter.Assumption {
	// Each node has up to two of the registers with = that it reads, from different blocks.
	var reads [][2]*register
	for _, r := range live {
		if r.blocking {
			if reads == nil {
				reads = make([][2]*register, l.G.Nodes())
			}
			reads[r.state.Value.Node()][0] = r
		}
		if m := r.id.memory; m != nil && slices.ContainsFunc(m.writes, func(w write) bool { return w.process != r.by.process }) {
			return []miter.Assumption{miter.Order.Assume("writes array %s in several blocks; where they write one word at once, the last block is taken to win", scan.Quote(m.name()))}
		}
	}
	if reads == nil {
		return nil
	}
	for n := l.G.FirstGate(); n < l.G.End(); n++ {
		a, b := reads[l.G.Gate(n).A.Node()], reads[l.G.Gate(n).B.Node()]
		for _, r := range [4]*register{a[0], a[1], b[0], b[1]} {
			if own := &reads[n]; own[0] == nil {
				own[0] = r
			} else if r != nil && r.by != own[0].by {
				own[1] = r
			}
		}
	}
	for _, reader := range live {
		for _, r := range reads[reader.next.Value.Node()] {
			if r != nil && r.by != reader.by && r.clock == reader.clock {
				return []miter.Assumption{miter.Order.Assume("assigns %s with = on %s, and another block reads it on the same edge; that block is taken to see the old value",
					scan.Quote(r.name), l.text.Place(r.by.process.Line).Words())}
			}
		}
	}
	return nil
}
