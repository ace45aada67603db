package miter

import (
	"slices"
	"strconv"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Nets are the names that one file has for literals of a graph. No verdict rests on them.
type Nets struct {
	// Numbering stands for the names of a file that only numbers its gates.
	Numbering Numbering
	lits      []aig.Lit
	// text has the names end to end, since there may be millions.
	text []byte
	ends []int
}

// Numbering says that the nodes from one up to another are the gates of an AIGER file, in order.
type Numbering struct {
	From aig.Node `json:"from"`
	To   aig.Node `json:"to"`
	// First is the file's literal for the first.
	First aig.Lit `json:"first"`
}

// LiteralName is the name of a gate that an AIGER file knows by a literal.
func LiteralName(l aig.Lit) string { return "literal " + strconv.Itoa(int(l)) }

// Name returns that of a node, or nothing.
func (n Numbering) Name(node aig.Node) string {
	if node < n.From || node >= n.To {
		return ""
	}
	return LiteralName(n.First + (node - n.From).Lit())
}

// Grow reserves room for so many more nets.
func (n *Nets) Grow(nets int) {
	n.lits, n.ends, n.text = slices.Grow(n.lits, nets), slices.Grow(n.ends, nets), slices.Grow(n.text, 8*nets)
}

// Add names a literal, which may have other names.
func (n *Nets) Add(name string, l aig.Lit) {
	n.lits, n.text = append(n.lits, l), append(n.text, name...)
	n.ends = append(n.ends, len(n.text))
}

// Len counts the nets, without those of the numbering.
func (n Nets) Len() int { return len(n.lits) }

// Lit returns that of a net.
func (n Nets) Lit(i int) aig.Lit { return n.lits[i] }

// Name returns that of a net.
func (n Nets) Name(i int) string {
	if i == 0 {
		return string(n.text[:n.ends[0]])
	}
	return string(n.text[n.ends[i-1]:n.ends[i]])
}

// Moved returns the nets in another graph, without those that it lacks.
func (n Nets) Moved(to func(aig.Lit) (aig.Lit, bool)) (moved Nets) {
	moved.Grow(n.Len())
	for i, l := range n.lits {
		if l, kept := to(l); kept {
			moved.Add(n.Name(i), l)
		}
	}
	for node := n.Numbering.From; node < n.Numbering.To; node++ {
		if l, kept := to(node.Lit()); kept {
			moved.Add(n.Numbering.Name(node), l)
		}
	}
	return moved
}

// Through is [Nets.Moved] for a graph that has all the gates, in the same order. It changes n's own list.
func (n Nets) Through(image []aig.Lit) Nets {
	for i, l := range n.lits {
		n.lits[i] = l.Through(image)
	}
	if numbering := &n.Numbering; numbering.From < numbering.To {
		numbering.From, numbering.To = image[numbering.From].Node(), image[numbering.To-1].Node()+1
	}
	return n
}
