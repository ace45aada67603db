package lower

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/verilog/rtlil"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// name gives each latch the names of the nets that carry its value or the
// opposite, and of the instances that hold no other. A cell's takes the best of them.
func (l *lowering) name(live []*register, latches []netlist.Latch) {
	if len(live) == 0 {
		return
	}
	byOutput, held := make([]int32, l.G.Nodes()), make([]int32, len(l.instances))
	for i, r := range live {
		if r.output.Value > aig.True {
			byOutput[r.output.Value.Node()] = int32(i + 1)
		}
		for in := r.in; in != nil; in = in.at.in {
			held[in.rank]++
		}
	}
	for _, in := range l.instances {
		for _, w := range in.Wires {
			for b := w.First; b < w.First+rtlil.Bit(w.Width) && !in.Library && w.Name[0] != '$'; b++ {
				value := l.carried(in.nets[b])
				if i := byOutput[value.Node()] - 1; i >= 0 && !isScaffolding(w.Name) {
					latches[i].Aliases = append(latches[i].Aliases, netlist.Alias{Name: place{in, b}.name(), Inverted: value != live[i].output.Value})
				}
			}
		}
	}
	for i, r := range live {
		latch, c := &latches[i], r.id.leaf
		slices.SortFunc(latch.Aliases, func(a, b netlist.Alias) int { return strings.Compare(a.Name, b.Name) })
		var holders []netlist.Alias
		if c.in != nil && len(c.binding().States) > 1 {
			latch.Name += fmt.Sprintf("[%d]", r.id.index)
		}
		if c.in != nil && !r.in.Library {
			holders = append(holders, netlist.Alias{Name: latch.Name, Instance: true})
		}
		for in := r.in; in.at.in != nil && held[in.rank] == 1; in = in.at.in {
			if !in.at.in.Library {
				holders = append(holders, netlist.Alias{Name: in.at.name(), Instance: true})
			}
		}
		if latch.Aliases = append(latch.Aliases, holders...); len(holders) == 0 || c.in == nil && !r.in.Library {
			continue
		}
		latch.Name = holders[0].Name
		if best := slices.IndexFunc(latch.Aliases, func(a netlist.Alias) bool { return !a.Inverted && !netlist.IsMadeUp(a.Name) }); best >= 0 {
			latch.Name = latch.Aliases[best].Name
		}
	}
}

func isScaffolding(wire string) bool {
	return strings.Contains(wire, "lecast$") || strings.Contains(wire, "$func$")
}

// carried returns the value of a net that has been evaluated, or is merely connected to one. Of any other it returns 0.
func (l *lowering) carried(id netID) aig.Lit {
	var chain []netID
	for ; !l.states[id].done; id = l.nets[id].in.nets[l.nets[id].driver.from] {
		l.states[id].done, chain = true, append(chain, id)
		if n := l.nets[id]; n.driver.kind != byConnection || n.driver.shared || !n.driver.from.IsWire() || n.in.isStale(n.driver.from) {
			break
		}
	}
	for _, link := range chain {
		l.states[link].value = l.states[id].value
	}
	return l.states[id].value.Value
}

// namedNets returns those of the user's own modules that gates drive, in the graph of an image.
func (l *lowering) namedNets(image aig.Image) (nets miter.Nets) {
	nets.Grow(l.size)
	for _, in := range l.instances {
		if in.Library {
			continue
		}
		path := in.path()
		for _, w := range in.Wires {
			if w.Name[0] == '$' || isScaffolding(w.Name) {
				continue
			}
			for b := w.First; b < w.First+rtlil.Bit(w.Width); b++ {
				if state := l.states[in.nets[b]]; state.done && state.value.Unknown != aig.True && !l.G.IsInput(state.value.Value.Node()) {
					if lit, kept := image.Of(state.value.Value); kept {
						nets.Add(path+in.bitName(b), lit)
					}
				}
			}
		}
	}
	return nets
}
