package schema

import (
	"slices"
	"unicode/utf8"

	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
)

// storedCircuit spares the stages of one process from decoding what an earlier one has written.
// It goes by the bytes of the files, so one that has changed in any way is read again.
type storedCircuit struct {
	files   [2]digest.Sum
	circuit Circuit
}

// sums returns the digests of both files.
func (f CircuitFiles) sums(dir Dir) (sums [2]digest.Sum, ok bool) {
	for i, file := range f.Files() {
		var err error
		if sums[i], err = digest.File(file.In(dir)); err != nil {
			return sums, false
		}
	}
	return sums, true
}

// remember keeps a circuit that has just been stored, unless the files hold its names in another form.
func (f CircuitFiles) remember(dir Dir, c Circuit) {
	isMended := func(port miter.Port) bool { return !utf8.ValidString(port.Name) || !utf8.ValidString(port.RightName) }
	if sums, ok := f.sums(dir); ok && !slices.ContainsFunc(c.Inputs, isMended) && !slices.ContainsFunc(c.Outputs, isMended) {
		f.recent.Store(&storedCircuit{sums, c.clone()})
	}
}

// recall returns the circuit that was stored last, if the files in dir are still its.
func (f CircuitFiles) recall(dir Dir) (Circuit, bool) {
	if last := f.recent.Load(); last != nil {
		if sums, ok := f.sums(dir); ok && sums == last.files {
			return last.circuit.clone(), true
		}
	}
	return Circuit{}, false
}

// clone returns what the files hold of c, in a copy whose graph and lists can grow and whose roots can change.
// The ports are shared, since they are many and no stage edits them.
func (c Circuit) clone() Circuit {
	clone := Circuit{Numbers: slices.Clip(c.Numbers), Settled: c.Settled, Certify: c.Certify, Sum: c.Sum}
	clone.Graph, clone.Pairs, clone.Constraints = c.Graph.Clone(), slices.Clone(c.Pairs), slices.Clone(c.Constraints)
	clone.Inputs, clone.Outputs, clone.Ready = slices.Clip(c.Inputs), slices.Clip(c.Outputs), c.Ready
	return clone
}
