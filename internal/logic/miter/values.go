package miter

import (
	"cmp"
	"strconv"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Values returns the left's and the right's value of each pair on a word, each as 0, 1, x or z.
func (m Named) Values(word aig.Word) (sides [2][]byte) {
	roots := m.Roots()
	marks := len(roots)
	for _, u := range m.Reading.Undefined {
		roots = append(roots, u.LeftUnknown, u.LeftFloating, u.RightUnknown, u.RightFloating, u.RightValue)
	}
	holds, n := aig.Word(m.Graph.Evaluate(word, roots...)), len(m.Pairs)
	sides = [2][]byte{[]byte(holds[:n].String()), []byte(holds[n : 2*n].String())}
	for _, u := range m.Reading.Undefined {
		mark := holds[marks:]
		sides[1][u.Pair], marks = mark[4:5].String()[0], marks+5
		for k := range sides {
			if isUnknown, isFloating := mark[2*k], mark[2*k+1]; isFloating {
				sides[k][u.Pair] = 'z'
			} else if isUnknown {
				sides[k][u.Pair] = 'x'
			}
		}
	}
	return sides
}

// Label returns a name for a port: the left's, the right's, or else one made of a prefix and its position.
func (p Port) Label(prefix string, position int) string {
	return cmp.Or(p.Name, p.RightName, prefix+strconv.Itoa(position))
}

// Labels is [Port.Label] for some ports.
func Labels(ports []Port, prefix string) []string {
	labels := make([]string, len(ports))
	for i, port := range ports {
		if labels[i] = port.Name; port.Name == "" {
			labels[i] = port.Label(prefix, i)
		}
	}
	return labels
}
