package schema

import (
	"cmp"
	"errors"
	"fmt"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
)

// Gate is a row of gates.parquet.
type Gate struct {
	Node      aig.Node   `column:"node" help:"The gate. Node 0 is the constant 0, the inputs follow, and each gate comes after its fan-ins."`
	Side      miter.Side `column:"side" help:"left, right or both: the circuits whose outputs read the gate."`
	A         aig.Node   `column:"a" help:"The node of the first fan-in."`
	AInverted bool       `column:"a_inverted" help:"Whether the first fan-in is complemented."`
	B         aig.Node   `column:"b" help:"The node of the second fan-in."`
	BInverted bool       `column:"b_inverted" help:"Whether the second fan-in is complemented."`
}

// Role says what a row of ports.parquet is.
type Role string

// The roles of a port.
const (
	Input      Role = "input"
	Output     Role = "output"
	Constraint Role = "constraint"
)

// Port is a row of ports.parquet.
type Port struct {
	Role         Role       `column:"role" help:"input, output or constraint."`
	Side         miter.Side `column:"side" help:"left or right. A ready miter's outputs face the constant 0 on the right. Constraints are on both."`
	Index        int32      `column:"port" help:"The position in the left file, from 0. Matched ports share it."`
	FilePosition int32      `column:"file_position" help:"The position in this side's own file, from 0."`
	Name         string     `column:"name" help:"The name in this side's own file, or empty."`
	Latch        bool       `column:"latch" help:"Whether this is a cut latch: its state as an input, its next state as an output."`
	Node         aig.Node   `column:"node" help:"The node that carries the port's value."`
	Inverted     bool       `column:"inverted" help:"Whether the value is the complement of the node."`
}

// GatesFooter describes gates.parquet.
type GatesFooter struct {
	Inputs int `json:"inputs"`
}

// PortsFooter describes the miter that ports.parquet and gates.parquet hold together.
type PortsFooter struct {
	Miter   digest.Sum `json:"miter"`
	Ready   bool       `json:"ready"`
	Settled bool       `json:"settled"`
	Certify bool       `json:"certify,omitempty"`
}

// Circuit is a miter as a stage stores it.
type Circuit struct {
	miter.Named
	// Numbers has each pair's position among the left file's outputs. After
	// reduce, those of the proved pairs are missing.
	Numbers []int
	// Settled says that reduce has answered the question, so that no cube needs solving.
	Settled bool
	// Certify says that reduce has written its part of a certificate, and that the later stages are to write theirs.
	Certify bool
	// Sum is the miter's digest. Load fills it.
	Sum digest.Sum
}

// Whole returns a miter that has all its outputs.
func Whole(m miter.Named) Circuit {
	c := Circuit{Named: m, Numbers: make([]int, len(m.Pairs))}
	for i := range c.Numbers {
		c.Numbers[i] = i
	}
	return c
}

// CircuitFiles are the two tables that hold a [Circuit].
type CircuitFiles struct {
	Gates  Table[Gate, GatesFooter]
	Ports  Table[Port, PortsFooter]
	recent *atomic.Pointer[storedCircuit]
}

// The miter as parse read it, and what reduce left of it.
var (
	Parsed  = circuitFiles(Parse)
	Reduced = circuitFiles(Reduce)
)

func circuitFiles(stage Stage) CircuitFiles {
	return CircuitFiles{
		Gates:  Table[Gate, GatesFooter]{File{stage, "gates.parquet"}, "An AND gate of the two circuits, glued at their inputs."},
		Ports:  Table[Port, PortsFooter]{File{stage, "ports.parquet"}, "An input or output of one circuit, or a constraint."},
		recent: &atomic.Pointer[storedCircuit]{},
	}
}

// Files returns both files.
func (f CircuitFiles) Files() []File { return []File{f.Gates.File, f.Ports.File} }

// Store writes a circuit, and returns its miter's digest.
func (f CircuitFiles) Store(dir Dir, c Circuit) (digest.Sum, error) {
	g, side := c.Graph, c.Sides()
	var writers errgroup.Group
	writers.Go(func() error {
		return f.Gates.Write(dir, GatesFooter{g.Inputs()}, func(yield func(Gate) bool) {
			for n := g.FirstGate(); n < g.End(); n++ {
				a, b := g.Gate(n).A, g.Gate(n).B
				if !yield(Gate{n, side(n), a.Node(), a.Inverted(), b.Node(), b.Inverted()}) {
					return
				}
			}
		})
	})
	c.Sum = c.Digest()
	if err := cmp.Or(f.Ports.Write(dir, PortsFooter{c.Sum, c.Ready, c.Settled, c.Certify}, c.ports), writers.Wait()); err != nil {
		return "", err
	}
	f.remember(dir, c)
	return c.Sum, nil
}

func (c Circuit) ports(yield func(Port) bool) {
	both := func(role Role, index int, port miter.Port, left, right aig.Lit) bool {
		return yield(Port{role, miter.Left, int32(index), int32(index), port.Name, port.Latch, left.Node(), left.Inverted()}) &&
			yield(Port{role, miter.Right, int32(index), int32(port.RightPosition), port.RightName, port.Latch, right.Node(), right.Inverted()})
	}
	for i, port := range c.Inputs {
		if !both(Input, i, port, c.Graph.Input(i), c.Graph.Input(i)) {
			return
		}
	}
	for i, pair := range c.Pairs {
		if !both(Output, c.Numbers[i], c.Outputs[i], pair.Left, pair.Right) {
			return
		}
	}
	for i, l := range c.Constraints {
		if !yield(Port{Constraint, miter.Both, int32(i), int32(i), "", false, l.Node(), l.Inverted()}) {
			return
		}
	}
}

// Load reads a circuit, and checks it against its digest.
func (f CircuitFiles) Load(dir Dir) (Circuit, error) {
	if c, found := f.recall(dir); found {
		return c, nil
	}
	size, err := f.Gates.Footer(dir)
	if err != nil {
		return Circuit{}, err
	}
	var c Circuit
	c.Graph = aig.New(size.Inputs)
	_, err = f.Gates.Scan(dir, func(row Gate) error {
		if row.Node != c.Graph.End() || max(row.A, row.B) >= row.Node {
			return f.Gates.Damaged(dir, fmt.Errorf("gate %d is out of order", row.Node))
		}
		c.Graph.Append(row.A.Lit().NotIf(row.AInverted), row.B.Lit().NotIf(row.BInverted))
		return nil
	})
	if err != nil {
		return Circuit{}, err
	}
	footer, err := f.Ports.Scan(dir, func(row Port) error {
		c.addPort(row)
		return nil
	})
	if err != nil {
		return Circuit{}, err
	}
	c.Ready, c.Settled, c.Certify, c.Sum = footer.Ready, footer.Settled, footer.Certify, c.Digest()
	if c.Sum != footer.Miter || len(c.Inputs) != size.Inputs {
		return Circuit{}, f.Ports.Damaged(dir, errors.New("it does not match the gates beside it"))
	}
	return c, nil
}

// addPort relies on each right row following its left one. If not, the digest will not match.
func (c *Circuit) addPort(row Port) {
	l, ports := row.Node.Lit().NotIf(row.Inverted), &c.Inputs
	if row.Role == Output {
		ports = &c.Outputs
	}
	switch {
	case row.Role == Constraint:
		c.Constraints = append(c.Constraints, l)
	case row.Side == miter.Left:
		*ports = append(*ports, miter.Port{Name: row.Name, Latch: row.Latch})
		if row.Role == Output {
			c.Pairs, c.Numbers = append(c.Pairs, miter.Pair{Left: l}), append(c.Numbers, int(row.Index))
		}
	case len(*ports) > 0:
		last := len(*ports) - 1
		(*ports)[last].RightName, (*ports)[last].RightPosition = row.Name, int(row.FilePosition)
		if row.Role == Output {
			c.Pairs[last].Right = l
		}
	}
}
