package sim

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// question is a miter restated: is there a word that meets the condition and
// on which some difference holds?
type question struct {
	graph       *aig.Graph
	condition   aig.Lit
	differences []aig.Lit
	// free is the number of inputs that are ever enumerated. Every cube fixes the rest.
	free int
}

func ask(m miter.Miter) question {
	g := aig.New(m.Graph.Inputs())
	g.Grow(m.Graph.Gates())
	m = m.WithRoots(g, g.Import(m.Graph, g.InputLits(), m.Roots()))
	q := question{graph: g, condition: g.AndAll(m.Constraints...), free: g.Inputs()}
	var open []aig.Lit
	for _, pair := range slices.Backward(m.Pairs) {
		open = append(open, g.Xor(pair.Left, pair.Right))
	}
	// An OR is split into its terms, whose supports may be narrower. A ready
	// miter's one output is such an OR.
	seen := make([]bool, 2*g.Nodes())
	for len(open) > 0 {
		l := open[len(open)-1]
		open = open[:len(open)-1]
		if l == aig.False || seen[l] {
			continue
		}
		seen[l] = true
		if l.Inverted() && g.IsGate(l.Node()) {
			if choice, ok := g.AsChoice(l.Node()); !ok || !choice.IsXor() {
				open = append(open, g.Gate(l.Node()).B.Not(), g.Gate(l.Node()).A.Not())
				continue
			}
		}
		q.differences = append(q.differences, l)
	}
	if q.condition == aig.False {
		q.differences = nil
	}
	return q
}

// support is a set of inputs, a bit for each.
type support []uint64

func (s support) unionSize(other support) (size int) {
	for i, word := range s {
		size += bits.OnesCount64(word | other[i])
	}
	return size
}

func (s support) list() (inputs []int) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			inputs = append(inputs, 64*i+bits.TrailingZeros64(word))
		}
	}
	return inputs
}

// cluster is differences that are enumerated together, and all that they read.
type cluster struct {
	differences []aig.Lit
	support     support
	width       int
}

// singles returns a cluster for each difference, the widest first. It works on
// 64 inputs at a time, so that a node needs only one word. That is slow on a
// large, wide graph, so it gives up at the first support wider than widest.
func (q question) singles(widest int) (_ []cluster, ok bool) {
	g := q.graph
	words := (g.Inputs() + 63) / 64
	clusters, reads := make([]cluster, len(q.differences)), make([]uint64, g.Nodes())
	for i := range clusters {
		clusters[i] = cluster{differences: []aig.Lit{q.differences[i]}}
	}
	for word := range words {
		clear(reads[:g.FirstGate()])
		for i := 64 * word; i < min(64*word+64, g.Inputs()); i++ {
			reads[1+i] = 1 << (i % 64)
		}
		for node := g.FirstGate(); node < g.End(); node++ {
			gate := g.Gate(node)
			reads[node] = reads[gate.A.Node()] | reads[gate.B.Node()]
		}
		for i, difference := range q.differences {
			c, read := &clusters[i], reads[difference.Node()]|reads[q.condition.Node()]
			if c.support, c.width = append(c.support, read), c.width+bits.OnesCount64(read); c.width > widest {
				return nil, false
			}
		}
	}
	slices.SortStableFunc(clusters, func(a, b cluster) int { return cmp.Compare(b.width, a.width) })
	return clusters, true
}

const (
	// A support this narrow takes less to enumerate than to compile.
	narrowWidth = 16
	// A difference joins a cluster that covers it and is at most this much wider.
	// Cones overlap, so one kernel for both beats two of much the same length.
	joinSlack = 2
	// A support wider than this is only ever searched with most inputs fixed, so
	// it joins any cluster that covers it.
	nestedWidth = 64
	// joinWindow bounds the clusters that a difference is tried against.
	joinWindow = 256
)

// merge groups single differences, given widest first, by support.
func merge(singles []cluster) []cluster {
	var clusters []cluster
next:
	for _, single := range singles {
		for i := len(clusters) - 1; i >= max(0, len(clusters)-joinWindow); i-- {
			c := &clusters[i]
			if single.width <= nestedWidth && c.width > max(narrowWidth, single.width+joinSlack) {
				break
			}
			if union := c.support.unionSize(single.support); union <= max(narrowWidth, c.width) {
				c.differences, c.width = append(c.differences, single.differences...), union
				for word := range c.support {
					c.support[word] |= single.support[word]
				}
				continue next
			}
		}
		clusters = append(clusters, single)
	}
	return clusters
}

// groups splits the question into groups, the narrowest first, so that cheap
// counterexamples are found early.
func (q question) groups(singles []cluster) []*group {
	var groups []*group
	for _, c := range slices.Backward(merge(singles)) {
		alarms := c.differences
		if q.condition != aig.True {
			alarms = []aig.Lit{q.graph.And(q.condition, q.graph.OrAll(alarms...))}
		}
		groups = append(groups, newGroup(q, c.support.list(), alarms))
	}
	return groups
}
