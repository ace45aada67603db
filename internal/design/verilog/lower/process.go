package lower

import (
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/verilog/rtlil"
	"github.com/lecast/lecast/internal/design/verilog/source"
)

// process is an always or initial block, sorted by the bits that it assigns.
type process struct {
	*rtlil.Process
	source.Block
	// edges are the triggers of a clocked process.
	edges []*rtlil.Trigger
	// plans says how each temporary bit gets its value.
	plans map[rtlil.Bit]plan
	// reads has the bits that it reads from outside, and memories the memories.
	reads    map[rtlil.Bit]bool
	memories []string
}

// plan is the steps that assign one bit. Later ones win.
type plan []step

// step is an assignment from a bit or, if it has a switch, a plan for some of its cases.
type step struct {
	from     rtlil.Bit
	choice   *rtlil.Switch
	branches []branch
}

type branch struct {
	index int
	plan  plan
}

func plansOf(c *rtlil.Case) map[rtlil.Bit]plan {
	plans := map[rtlil.Bit]plan{}
	for _, a := range c.Assignments {
		for i, to := range a.To {
			plans[to] = plan{{from: a.From[i]}}
		}
	}
	for _, s := range c.Switches {
		for index, inner := range s.Cases {
			for to, innerPlan := range plansOf(inner) {
				p := plans[to]
				if len(p) == 0 || p[len(p)-1].choice != s {
					p = append(p, step{choice: s})
				}
				last := &p[len(p)-1]
				last.branches, plans[to] = append(last.branches, branch{index, innerPlan}), p
			}
		}
	}
	return plans
}

func (m *module) study(block *rtlil.Process, text *source.Rewritten) *process {
	p := &process{Process: block, reads: map[rtlil.Bit]bool{}}
	if block.Block > 0 && block.Block <= len(text.Blocks) {
		p.Block = text.Blocks[block.Block-1]
	}
	// own has the variables whose new value a later statement would see at once.
	own := map[rtlil.Bit]bool{}
	for _, t := range block.Triggers {
		if t.Event == rtlil.Initial {
			p.Wakes = source.Sensitivity{} // it runs only once
		} else if t.Event != rtlil.Always {
			p.edges = append(p.edges, t)
		}
		for _, update := range t.Updates {
			for _, b := range update.To {
				w := m.wireOf[b]
				if own[b] = t.Event == rtlil.Always && !p.isNonblocking(w); block.Block == 0 && p.Wakes == nil && strings.Contains(w.Name, "$func$") {
					p.Wakes = text.Calls[rtlil.LineIn(w.Name)]
				}
			}
		}
	}
	r := reader{module: m, process: p, own: own, seen: map[*rtlil.Cell]bool{}}
	r.readCase(&block.Body)
	for _, t := range block.Triggers {
		for _, w := range t.Writes {
			r.readSignals(w.Address, w.Data, w.Enable)
		}
	}
	r.finish()
	p.plans = plansOf(&block.Body)
	return p
}

func (p *process) isNonblocking(w *rtlil.Wire) bool {
	return slices.ContainsFunc(sourceNames(w.Name), func(name string) bool { return p.Nonblocking[name] })
}

// reader follows a process's expressions out to the signals that they read.
//
// Where a block reads a variable that it has yet to assign, Yosys reads the value
// that the block ends with. A simulator reads the old one, so the read is redirected.
type reader struct {
	*module
	process *process
	own     map[rtlil.Bit]bool
	seen    map[*rtlil.Cell]bool
	pending []*rtlil.Bit
}

func (r *reader) readCase(c *rtlil.Case) {
	r.readSignals(c.Items...)
	for _, a := range c.Assignments {
		for i := range a.From {
			// A variable that keeps its value is not read.
			if a.From[i] != r.ownerOf(a.To[i]) {
				r.pending = append(r.pending, &a.From[i])
			}
		}
	}
	for _, s := range c.Switches {
		r.readSignals(s.Selector)
		for _, inner := range s.Cases {
			r.readCase(inner)
		}
	}
}

func (r *reader) readSignals(signals ...rtlil.Signal) {
	for _, s := range signals {
		for i := range s {
			r.pending = append(r.pending, &s[i])
		}
	}
}

func (r *reader) finish() {
	for len(r.pending) > 0 {
		b := r.pending[len(r.pending)-1]
		if r.pending = r.pending[:len(r.pending)-1]; !b.IsWire() || r.isStale(*b) {
			continue
		}
		switch w, c := r.wireOf[*b], r.operatorOf[*b]; {
		case r.own[*b]:
			*b = r.stale(*b)
		case w.Name[0] != '$':
			r.process.reads[*b] = !w.Local && !strings.Contains(w.Name, source.Unsure) && !strings.Contains(w.Name, "$func$")
		case r.aliasOf[*b] != nil:
			r.pending = append(r.pending, r.aliasOf[*b])
		case c != nil && !r.seen[c]:
			if r.seen[c] = true; c.Memory != "" {
				r.process.memories = append(r.process.memories, c.Memory)
			}
			for _, port := range c.Ports {
				r.readSignals(port.Signal)
			}
		}
	}
}
