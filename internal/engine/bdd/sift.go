package bdd

import "slices"

// reorder sifts for as long as that takes a tenth off the size.
func (l *layers) reorder() {
	for before := 2 * l.size; 10*l.size < 9*before; {
		before = l.size
		for _, layer := range slices.Clone(l.list) {
			if l.space.Exhausted() {
				return
			}
			l.sift(layer.variable)
		}
	}
}

// sift moves a variable to its best place nearby (Rudell, 1993).
func (l *layers) sift(variable level) {
	// reach is how far it looks past the best place so far.
	const reach = 16
	best := slices.IndexFunc(l.list, func(layer layer) bool { return layer.variable == variable })
	least := l.size
	for _, step := range [...]int{-1, 1} {
		at := best
		for ; 0 <= at+step && at+step < len(l.list) && (at-best)*step < reach; at += step {
			if l.move(at, at+step); l.size < least {
				best, least = at+step, l.size
			}
		}
		l.move(at, best)
	}
}

// move takes a variable from one layer to another.
func (l *layers) move(from, to int) {
	for ; from < to; from++ {
		l.swap(from)
	}
	for ; from > to; from-- {
		l.swap(from - 1)
	}
}
