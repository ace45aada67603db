package blif

import (
	"slices"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/miter"
)

// hierarchy is the models of one BLIF file.
type hierarchy struct {
	models []*model
	byName map[string]uint32
	// children has, for each model, the model of each instance that has one.
	children [][]uint32
	// ports has the inputs and outputs of the models used so far.
	ports map[*model]map[string]netlist.Net
}

// flatten returns the top model with a copy of each subcircuit in it.
func flatten(models []*model, top string) (*netlist.Network, []string, error) {
	h := hierarchy{models: models, byName: map[string]uint32{}, ports: map[*model]map[string]netlist.Net{}}
	for i, m := range models {
		if earlier, found := h.byName[m.name]; found {
			return nil, nil, scan.At(m.line, "model %s is already defined on line %d", scan.Quote(m.name), models[earlier].line)
		}
		h.byName[m.name] = uint32(i)
	}
	h.children = make([][]uint32, len(models))
	for i, m := range models {
		for _, use := range m.instances {
			if child, found := h.byName[use.model]; found {
				h.children[i] = append(h.children[i], child)
			}
		}
	}
	var notices []string
	root, chosen, err := h.top(top)
	if err != nil {
		return nil, nil, err
	}
	used, err := h.check(root)
	if err != nil {
		return nil, nil, err
	}
	if slices.ContainsFunc(used, func(m *model) bool { return m.dontCares }) {
		notices = append(notices, "has an .exdc network, which is left out: the circuit is compared on every input word, don't-cares included")
	}
	m := models[root]
	if err := h.expand(m); err != nil {
		return nil, nil, err
	}
	for _, clock := range m.clocks {
		if m.Drivers[clock].Function == netlist.Undriven {
			m.Drivers[clock].Function, m.Inputs = netlist.Input, append(m.Inputs, clock)
		}
	}
	m.Assumptions = chosen
	return &m.Network, notices, nil
}

// top follows the format in taking the first model, unless that is part of
// another: a check of one cell must not pass for a check of the design.
func (h *hierarchy) top(name string) (uint32, []miter.Assumption, error) {
	isChild := make([]bool, len(h.models))
	for _, child := range slices.Concat(h.children...) {
		isChild[child] = true
	}
	var all, roots []string
	for i, m := range h.models {
		if all = append(all, m.name); !isChild[i] && !m.blackBox {
			roots = append(roots, m.name)
		}
	}
	named, found := h.byName[name]
	switch {
	case len(h.models) == 0:
		return 0, nil, scan.At(0, "the file has no model")
	case name != "" && !found:
		return 0, nil, scan.At(0, "there is no model %s; set top to one of %s", scan.Quote(name), scan.ListNames(all))
	case name != "":
		return named, nil, nil
	case len(roots) == 0:
		return 0, nil, nil
	case len(roots) == 1:
		return h.byName[roots[0]], nil, nil
	case roots[0] == all[0]:
		return 0, []miter.Assumption{miter.Ignore.Assume("has several top models; the first, %s, is read and %s left out (set top to choose)", scan.Quote(roots[0]), scan.ListNames(roots[1:]))}, nil
	}
	return 0, nil, scan.At(0, "there are several top models; set top to one of %s", scan.ListNames(roots))
}

// check returns the models under root, having made sure, before anything is
// copied, that each has its logic and that the copies end and fit.
func (h *hierarchy) check(root uint32) ([]*model, error) {
	var used []*model
	sizes := make([]int, len(h.models))
	order := netlist.Walk{
		Progress: make([]netlist.Progress, len(h.models)),
		Reads:    func(i uint32) []uint32 { return h.children[i] },
		Cycle: func(i uint32) error {
			return scan.At(h.models[i].line, "model %s contains itself, through a cycle of .subckt lines", scan.Quote(h.models[i].name))
		},
		Visit: func(i uint32) error {
			m := h.models[i]
			if m.blackBox {
				return scan.At(m.line, "model %s is a black box, whose logic cannot be compared", scan.Quote(m.name))
			}
			for _, use := range m.instances {
				child, found := h.byName[use.model]
				if !found {
					return scan.At(use.line, "cell %s has no model; append its .model to the file", scan.Quote(use.model))
				}
				if sizes[i] += sizes[child] + len(use.bindings); sizes[i] > netlist.MaxFlatSize {
					return scan.At(use.line, "the .subckt lines of model %s expand past the limit of %d nets, pins and cover entries", scan.Quote(m.name), netlist.MaxFlatSize)
				}
			}
			sizes[i] += 1 + len(m.Drivers) + len(m.Pins) + len(m.Tables)
			used = append(used, m)
			return nil
		},
	}
	err := order.From(root)
	return used, err
}

// expand copies the subcircuits into top, depth first and in the file's order.
func (h *hierarchy) expand(top *model) error {
	type scope struct {
		pending []instance
		// first is what the scope's net 0 has become in top.
		first netlist.Net
	}
	for stack := []scope{{pending: top.instances}}; len(stack) > 0; {
		parent := &stack[len(stack)-1]
		if len(parent.pending) == 0 {
			stack = stack[:len(stack)-1]
			continue
		}
		use := parent.pending[0]
		parent.pending = parent.pending[1:]
		child := h.models[h.byName[use.model]]
		first := top.Include(&child.Network)
		for _, bound := range use.bindings {
			port, found := h.portsOf(child)[string(bound.formal)]
			if !found {
				return scan.At(use.line, "model %s has no port %s", scan.Quote(child.name), scan.Quote(bound.formal))
			}
			from, to := first+port, parent.first+bound.actual
			if child.IsInput(port) {
				from, to = to, from
			}
			if err := top.Join(from, to, use.line); err != nil {
				return err
			}
		}
		stack = append(stack, scope{child.instances, first})
	}
	return nil
}

func (h *hierarchy) portsOf(m *model) map[string]netlist.Net {
	if h.ports[m] == nil {
		h.ports[m] = map[string]netlist.Net{}
		for _, id := range slices.Concat(m.Inputs, m.Outputs) {
			h.ports[m][m.NetName(id)] = id
		}
	}
	return h.ports[m]
}
