package lrat

const pageSize = 256

// table finds clauses by number. A page whose clauses have all been deleted is let go.
type table struct {
	pages []*page
	live  int64
}

type page struct {
	clauses [pageSize][]literal
	live    int
}

// get returns nil if there is no such clause. An empty clause is not nil.
func (t *table) get(number int32) []literal {
	if at := uint32(number) / pageSize; int(at) < len(t.pages) && t.pages[at] != nil {
		return t.pages[at].clauses[uint32(number)%pageSize]
	}
	return nil
}

// put takes a number above all those before it.
func (t *table) put(number int32, clause []literal) {
	at := int(number / pageSize)
	if at >= len(t.pages) {
		t.pages = append(t.pages, make([]*page, at+1-len(t.pages))...)
	}
	if t.pages[at] == nil {
		t.pages[at] = &page{}
	}
	t.pages[at].clauses[number%pageSize] = clause
	t.pages[at].live++
	t.live++
}

func (t *table) remove(number int32) (found bool) {
	if t.get(number) == nil {
		return false
	}
	p := t.pages[number/pageSize]
	p.clauses[number%pageSize] = nil
	t.live--
	if p.live--; p.live == 0 {
		t.pages[number/pageSize] = nil
	}
	return true
}
