package netlist

import (
	"fmt"
	"slices"
)

const missingModel = " has no model; append its .model to the file"

// hierarchy is the models of one BLIF file.
type hierarchy struct {
	models []*model
	byName map[string]uint32
	// children has, for each model, the model of each instance that has one.
	children [][]uint32
	// ports has the inputs and outputs of the models used so far.
	ports map[*model]map[string]net
}

// flatten returns the top model with a copy of each subcircuit in it.
func flatten(models []*model, top string) (*network, []string, error) {
	h := hierarchy{models: models, byName: map[string]uint32{}, ports: map[*model]map[string]net{}}
	for i, m := range models {
		if earlier, found := h.byName[m.name]; found {
			return nil, nil, faultAt(m.line, "model %s is already defined on line %d", quote(m.name), models[earlier].line)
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
	root, notices, err := h.top(top)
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
		if m.drivers[clock].function == undriven {
			m.drivers[clock].function, m.inputs = input, append(m.inputs, clock)
		}
	}
	return &m.network, notices, nil
}

// top follows the format in taking the first model, unless that is part of
// another: a check of one cell must not pass for a check of the design.
func (h *hierarchy) top(name string) (uint32, []string, error) {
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
		return 0, nil, faultAt(0, "the file has no model")
	case name != "" && !found:
		return 0, nil, faultAt(0, "there is no model %s; set top to one of %s", quote(name), listNames(all))
	case name != "":
		return named, nil, nil
	case len(roots) == 0:
		return 0, nil, nil
	case len(roots) == 1:
		return h.byName[roots[0]], nil, nil
	case roots[0] == all[0]:
		return 0, []string{fmt.Sprintf("has several top models; the first, %s, is read and %s left out (set top to choose)", quote(roots[0]), listNames(roots[1:]))}, nil
	}
	return 0, nil, faultAt(0, "there are several top models; set top to one of %s", listNames(roots))
}

// check returns the models under root, having made sure, before anything is
// copied, that each has its logic and that the copies end and fit.
func (h *hierarchy) check(root uint32) ([]*model, error) {
	var used []*model
	sizes := make([]int, len(h.models))
	order := walk{
		progress: make([]progress, len(h.models)),
		reads:    func(i uint32) []uint32 { return h.children[i] },
		cycle: func(i uint32) error {
			return faultAt(h.models[i].line, "model %s contains itself, through a cycle of .subckt lines", quote(h.models[i].name))
		},
		visit: func(i uint32) error {
			m := h.models[i]
			if m.blackBox {
				return faultAt(m.line, "model %s is a black box, whose logic cannot be compared", quote(m.name))
			}
			for _, use := range m.instances {
				child, found := h.byName[use.model]
				if !found {
					return faultAt(use.line, "cell %s"+missingModel, quote(use.model))
				}
				if sizes[i] += sizes[child] + len(use.bindings); sizes[i] > maxFlatSize {
					return faultAt(use.line, "the .subckt lines of model %s expand past the limit of %d nets, pins and cover entries", quote(m.name), maxFlatSize)
				}
			}
			sizes[i] += 1 + len(m.drivers) + len(m.pins) + len(m.tables)
			used = append(used, m)
			return nil
		},
	}
	err := order.from(root)
	return used, err
}

// expand copies the subcircuits into top, depth first and in the file's order.
func (h *hierarchy) expand(top *model) error {
	type scope struct {
		pending []instance
		// first is what the scope's net 0 has become in top.
		first net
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
		first := top.include(&child.network)
		for _, bound := range use.bindings {
			port, found := h.portsOf(child)[string(bound.formal)]
			if !found {
				return faultAt(use.line, "model %s has no port %s", quote(child.name), quote(bound.formal))
			}
			from, to := first+port, parent.first+bound.actual
			if child.isInput(port) {
				from, to = to, from
			}
			if err := top.join(from, to, use.line); err != nil {
				return err
			}
		}
		stack = append(stack, scope{child.instances, first})
	}
	return nil
}

func (h *hierarchy) portsOf(m *model) map[string]net {
	if h.ports[m] == nil {
		h.ports[m] = map[string]net{}
		for _, id := range slices.Concat(m.inputs, m.outputs) {
			h.ports[m][m.netName(id)] = id
		}
	}
	return h.ports[m]
}

// include copies part into n, with its inputs undriven, and returns its first net.
func (n *network) include(part *network) net {
	first, pins, tables := net(len(n.drivers)), uint32(len(n.pins)), uint32(len(n.tables))
	if len(part.drivers) > 0 {
		n.copies = append(doubled(n.copies, 1), networkCopy{first, &part.names})
	}
	n.drivers, n.pins = doubled(n.drivers, len(part.drivers)), doubled(n.pins, len(part.pins))
	n.tables = append(doubled(n.tables, len(part.tables)), part.tables...)
	for _, pin := range part.pins {
		n.pins = append(n.pins, first+pin)
	}
	for _, driver := range part.drivers {
		driver.pins = span{pins + driver.pins.start, pins + driver.pins.end}
		driver.table = span{tables + driver.table.start, tables + driver.table.end}
		if driver.function == input {
			driver.function = undriven
		}
		n.drivers = append(n.drivers, driver)
	}
	for _, latch := range part.latches {
		latch.state, latch.next, latch.clock = first+latch.state, first+latch.next, first+latch.clock
		n.latches = append(n.latches, latch)
	}
	return first
}
