package netlist

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Selection lists, by position, the ports and the latches that a circuit is to keep.
type Selection struct {
	// Inputs has -1 for a new input, which nothing reads.
	Inputs, Outputs, Latches []int
	// Held has the value of some inputs. Any other input or latch that is not kept is 0.
	Held map[int]bool
}

// Whole selects all that the circuit has.
func (c Circuit) Whole() Selection {
	return Selection{Inputs: upTo(c.TrueInputs()), Outputs: upTo(len(c.Outputs)), Latches: upTo(len(c.Latches))}
}

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// Select rebuilds a part of the circuit. Its boxes keep their old positions.
func (c Circuit) Select(s Selection) Circuit {
	old, marks, flags := c, c.marks(), c.Flagged()
	c.InputNames, c.Outputs, c.OutputNames, c.Undefined, c.Latches, c.Flags = nil, nil, nil, nil, nil, nil
	sources := slices.Clone(s.Inputs)
	for _, i := range s.Inputs {
		if c.InputNames = append(c.InputNames, ""); i >= 0 {
			c.InputNames[len(c.InputNames)-1] = old.InputNames[i]
		}
	}
	for at, i := range s.Outputs {
		if u, isMarked := marks[i]; isMarked {
			c.Undefined = append(c.Undefined, Undefined{at, u.Unknown, u.Floating})
		}
		c.Outputs, c.OutputNames = append(c.Outputs, old.Outputs[i]), append(c.OutputNames, old.OutputNames[i])
	}
	for _, i := range s.Latches {
		c.Latches, sources = append(c.Latches, old.Latches[i]), append(sources, old.TrueInputs()+i)
	}
	for at, i := range s.Latches {
		if k, isFlagged := flags[i]; isFlagged {
			c.Flags, sources = append(c.Flags, Flag{at, old.Flags[k].Next}), append(sources, old.TrueInputs()+len(old.Latches)+k)
		}
	}
	c.Graph, c.Constraints = aig.New(len(sources)), slices.Clone(c.Constraints)
	image := make([]aig.Lit, old.Graph.Inputs())
	for at, i := range sources {
		if i >= 0 {
			image[i] = c.Graph.Input(at)
		}
	}
	for i, value := range s.Held {
		image[i] = aig.Const(value)
	}
	roots := c.roots()
	rebuilt := c.Graph.ImportImage(old.Graph, image, values(roots))
	for _, root := range roots {
		*root, _ = rebuilt.Of(*root)
	}
	c.Nets = c.Nets.Moved(rebuilt.Of)
	return c
}

// Freeing keeps some latches, in order. Each other, and its flag, becomes a further true input.
func (c Circuit) Freeing(latches []int) Circuit {
	s, flags, first := c.Whole(), c.Flagged(), c.TrueInputs()
	// Select takes a state for an input, given its name.
	c.InputNames = append(slices.Clone(c.InputNames), c.LatchNames()...)
	for _, flag := range c.Flags {
		c.InputNames = append(c.InputNames, c.Latches[flag.Latch].Name+" is x")
	}
	for i := range c.Latches {
		if _, kept := slices.BinarySearch(latches, i); kept {
			continue
		}
		s.Inputs = append(s.Inputs, first+i)
		if k, isFlagged := flags[i]; isFlagged {
			s.Inputs = append(s.Inputs, first+len(c.Latches)+k)
		}
	}
	s.Latches = latches
	return c.Select(s)
}

func (c Circuit) marks() map[int]Undefined {
	marks := map[int]Undefined{}
	for _, u := range c.Undefined {
		marks[u.Output] = u
	}
	return marks
}

// Flagged returns the position of each flag, by its latch.
func (c Circuit) Flagged() map[int]int {
	flags := map[int]int{}
	for k, flag := range c.Flags {
		flags[flag.Latch] = k
	}
	return flags
}

// roots returns every literal that the circuit has outside its graph.
func (c Circuit) roots() (roots []*aig.Lit) {
	for i := range c.Outputs {
		roots = append(roots, &c.Outputs[i])
	}
	for i := range c.Constraints {
		roots = append(roots, &c.Constraints[i])
	}
	for i := range c.Undefined {
		roots = append(roots, &c.Undefined[i].Unknown, &c.Undefined[i].Floating)
	}
	for i := range c.Latches {
		roots = append(roots, &c.Latches[i].Next, &c.Latches[i].Clock)
	}
	for i := range c.Flags {
		roots = append(roots, &c.Flags[i].Next)
	}
	return roots
}

func values(roots []*aig.Lit) []aig.Lit {
	lits := make([]aig.Lit, len(roots))
	for i, root := range roots {
		lits[i] = *root
	}
	return lits
}

// Reach marks, by node, all that some outputs and the constraints depend on at any step.
func (c Circuit) Reach(outputs []int) []bool {
	pending, marks, flags := slices.Clone(c.Constraints), c.marks(), c.Flagged()
	for _, i := range outputs {
		pending = append(pending, c.Outputs[i], marks[i].Unknown, marks[i].Floating)
	}
	seen := make([]bool, c.Graph.Nodes())
	for len(pending) > 0 {
		n := pending[len(pending)-1].Node()
		if pending = pending[:len(pending)-1]; seen[n] {
			continue
		}
		seen[n] = true
		switch i := int(n) - 1 - c.TrueInputs(); {
		case c.Graph.IsGate(n):
			pending = append(pending, c.Graph.Gate(n).A, c.Graph.Gate(n).B)
		case i >= len(c.Latches):
			pending = append(pending, c.State(c.Flags[i-len(c.Latches)].Latch))
		case i >= 0:
			pending = append(pending, c.Latches[i].Next, c.Latches[i].Clock)
			if k, isFlagged := flags[i]; isFlagged {
				pending = append(pending, c.Flags[k].Next)
			}
		}
	}
	return seen
}

// State returns the input of the graph that is a latch's.
func (c Circuit) State(latch int) aig.Lit { return c.Graph.Input(c.TrueInputs() + latch) }

// Live lists the latches that some outputs depend on.
func (c Circuit) Live(outputs []int) []int {
	seen := c.Reach(outputs)
	return slices.DeleteFunc(upTo(len(c.Latches)), func(i int) bool { return !seen[c.State(i).Node()] })
}
