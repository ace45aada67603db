package sat

const (
	// growth makes each conflict count for more than the one before (VSIDS).
	// It is far steeper than the usual 1/0.95: a proof about a circuit moves along
	// its carry chains, and goes faster if the search soon forgets where it has been.
	growth = 1 / 0.8
	// ceiling is where activities are scaled down, well short of overflow.
	ceiling = 1e100
	absent  = -1
)

// order picks decision variables. Those that the present query's conflicts have
// touched are in a heap by activity. The rest follow in the order of the scope,
// so that a query with few conflicts pays nothing for a heap of its whole cone.
type order struct {
	activity  []float64
	position  []int32 // in heap, or absent
	heap      []Var
	increment float64

	scope []Var
	// Every variable in scope[:cursor] is assigned or in the heap. cursors
	// holds the cursor as it was at the start of each decision level.
	cursor  int32
	cursors []int32
}

func (o *order) add() {
	o.activity, o.position = append(o.activity, 0), append(o.position, absent)
}

func (o *order) reset() { o.activity, o.position = o.activity[:0], o.position[:0] }

func (o *order) begin(scope []Var) {
	o.scope, o.cursor, o.cursors, o.increment = scope, 0, o.cursors[:0], 1
}

func (o *order) end() {
	for _, v := range o.scope {
		o.activity[v], o.position[v] = 0, absent
	}
	o.heap, o.scope = o.heap[:0], nil
}

func (o *order) descend() { o.cursors = append(o.cursors, o.cursor) }

func (o *order) rewind(level int32) { o.cursor, o.cursors = o.cursors[level], o.cursors[:level] }

// restore makes a variable that has lost its value available again.
func (o *order) restore(v Var) {
	if o.position[v] == absent && o.activity[v] > 0 {
		o.heap = append(o.heap, v)
		o.rise(v, int32(len(o.heap)-1))
	}
}

func (o *order) bump(v Var) {
	o.activity[v] += o.increment
	if at := o.position[v]; at != absent {
		o.rise(v, at)
	}
}

func (o *order) decay() {
	// The conversion forbids a fused multiply-add, which only some processors have.
	o.increment = float64(o.increment * growth)
	if o.increment > ceiling {
		for _, v := range o.scope {
			o.activity[v] /= ceiling
		}
		o.increment /= ceiling
	}
}

// pick returns an unassigned variable, if the scope has one.
func (o *order) pick(values []truth) (Var, bool) {
	for len(o.heap) > 0 {
		if v := o.pop(); values[v.Lit()] == unset {
			return v, true
		}
	}
	for ; int(o.cursor) < len(o.scope); o.cursor++ {
		if v := o.scope[o.cursor]; values[v.Lit()] == unset {
			return v, true
		}
	}
	return 0, false
}

func (o *order) rise(v Var, at int32) {
	for activity := o.activity[v]; at > 0; {
		above := (at - 1) / 2
		parent := o.heap[above]
		if o.activity[parent] >= activity {
			break
		}
		o.heap[at], o.position[parent] = parent, at
		at = above
	}
	o.heap[at], o.position[v] = v, at
}

func (o *order) pop() Var {
	size := len(o.heap) - 1
	top, last := o.heap[0], o.heap[size]
	heap, activity := o.heap, o.activity
	at := 0
	for below := 1; below < size; below = 2*at + 1 {
		// heap[size] still holds last, so the right child can be read unchecked.
		if activity[heap[below+1]] > activity[heap[below]] {
			below++
		}
		child := heap[below]
		if activity[child] <= activity[last] {
			break
		}
		heap[at], o.position[child] = child, int32(at)
		at = below
	}
	heap[at], o.position[last] = last, int32(at)
	o.heap, o.position[top] = heap[:size], absent
	return top
}
