package bdd

type operation uint32

const (
	conjoin operation = iota + 1
	differ
	quantify
)

// memo is a recent result. A later one may take its place.
type memo struct {
	operation    operation
	f, g, result Function
}

func (s *Space) memo(o operation, f, g Function) *memo {
	return &s.memos[hash(uint32(o), f, g, len(s.memos))]
}

// And returns f AND g.
func (s *Space) And(f, g Function) Function {
	f, g = min(f, g), max(f, g)
	switch {
	case f == False || f == g.Not():
		return False
	case f == True || f == g:
		return g
	}
	return s.expand(conjoin, f, g)
}

// Xor returns f XOR g.
func (s *Space) Xor(f, g Function) Function {
	invert := (f ^ g) & 1
	f, g = min(f, g).plain(), max(f, g).plain()
	switch f {
	case g:
		return invert
	case False:
		return g ^ invert
	}
	return s.expand(differ, f, g) ^ invert
}

// expand applies And or Xor to both cofactors of the top variable.
func (s *Space) expand(o operation, f, g Function) Function {
	if m := s.memo(o, f, g); m.operation == o && m.f == f && m.g == g {
		return m.result
	}
	if !s.step() {
		return False
	}
	at := min(s.top(f), s.top(g))
	f0, f1 := s.cofactors(f, at)
	g0, g1 := s.cofactors(g, at)
	var result Function
	if o == conjoin {
		result = s.node(at, s.And(f0, g0), s.And(f1, g1))
	} else {
		result = s.node(at, s.Xor(f0, g0), s.Xor(f1, g1))
	}
	*s.memo(o, f, g) = memo{o, f, g, result}
	return result
}

// Agree reports whether f equals g wherever care holds. An exhausted space says no.
func (s *Space) Agree(f, g, care Function) bool {
	return s.And(s.Xor(f, g), care) == False && !s.Exhausted()
}

// exists quantifies away the variables whose conjunction is gone.
func (s *Space) exists(f, gone Function) Function {
	at := s.top(f)
	if at == bottom {
		return f
	}
	for s.top(gone) < at {
		_, gone = s.cofactors(gone, s.top(gone))
	}
	if gone == True {
		return f
	}
	if m := s.memo(quantify, f, gone); m.operation == quantify && m.f == f && m.g == gone {
		return m.result
	}
	if !s.step() {
		return False
	}
	low, high := s.cofactors(f, at)
	low, high = s.exists(low, gone), s.exists(high, gone)
	var result Function
	if s.top(gone) == at {
		result = s.And(low.Not(), high.Not()).Not()
	} else {
		result = s.node(at, low, high)
	}
	*s.memo(quantify, f, gone) = memo{quantify, f, gone, result}
	return result
}
