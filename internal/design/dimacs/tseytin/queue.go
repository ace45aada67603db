package tseytin

import (
	"cmp"

	"github.com/lecast/lecast/internal/logic/aig"
)

// worklist is a stack that holds a variable at most once.
type worklist struct {
	stack []aig.Node
	held  []bool
}

// newWorklist returns a list of the variables below end, the highest on top.
func newWorklist(end int) worklist {
	w := worklist{stack: make([]aig.Node, 0, end), held: make([]bool, end)}
	for v := 1; v < end; v++ {
		w.push(aig.Node(v))
	}
	return w
}

func (w *worklist) push(v aig.Node) {
	if !w.held[v] {
		w.held[v], w.stack = true, append(w.stack, v)
	}
}

func (w *worklist) pop() (aig.Node, bool) {
	if len(w.stack) == 0 {
		return 0, false
	}
	v := w.stack[len(w.stack)-1]
	w.held[v], w.stack = false, w.stack[:len(w.stack)-1]
	return v, true
}

type candidate struct {
	rank     uint32
	variable aig.Node
}

// queue is a heap with the lowest rank, and then the highest variable, on top.
type queue []candidate

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(c any)   { *q = append(*q, c.(candidate)) }

func (q queue) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(q[i].rank, q[j].rank), cmp.Compare(q[j].variable, q[i].variable)) < 0
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
