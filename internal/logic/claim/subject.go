package claim

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/units"
)

// Subject is what a certificate is about: two files as they were read, and perhaps an induction over their registers.
type Subject struct {
	// Named has its reading, and with an induction its machines.
	miter.Named
	Induction *Induction
}

// Question returns the miter whose claim is certified.
func (s Subject) Question() (miter.Miter, error) {
	if s.Induction != nil {
		return s.Induction.Miter(s.Reading.Machines)
	}
	// With cut latches, the files' miter is the step of an induction. The base is that each pair of them starts equal.
	m := s.Miter
	m.Pairs = slices.Clip(m.Pairs)
	for starts := s.Reading.Starts; len(starts) >= 2; starts = starts[2:] {
		m.Pairs = append(m.Pairs, miter.Pair{Left: aig.Const(starts[0] == '1'), Right: aig.Const(starts[1] == '1')})
	}
	return m, nil
}

// AlwaysTrusted lists what lies between the files and their claim.
func AlwaysTrusted() []string {
	return []string{"the readers of the files, and Yosys where it elaborates Verilog", "the matching of ports and registers, and the encoding as clauses"}
}

// Scope says what a certificate shows, and what whoever accepts it still takes on trust. It is for a subject that has a Question.
func (s Subject) Scope() (shows string, trusted []string) {
	trusted = AlwaysTrusted()
	const steps = "the argument from a base and a step to every run, and that those steps stand for the circuits' clocks"
	in := s.Induction
	switch hasLatches := slices.ContainsFunc(s.Outputs, func(p miter.Port) bool { return p.Latch }); {
	case in != nil:
		shows, trusted = "the base and the step of an induction over "+units.Plural(in.Steps, "step"), append(trusted, steps)
	case hasLatches:
		return "the base and the step of an induction on the paired registers", append(trusted, steps)
	case s.Ready:
		return "that no input word satisfies the miter", trusted
	default:
		return "that no input word makes the outputs differ", trusted
	}
	if in.Reset > 0 {
		shows += ", after " + units.Plural(in.Reset, "step") + " of reset"
	}
	m, _ := in.Machine(s.Reading.Machines)
	if slices.ContainsFunc(m.Registers, func(r miter.Register) bool { return !r.Known && !isOpen(r) }) {
		shows += ", with the left's unknown start values chosen to match"
	}
	if copies, _ := in.copies(m); copies > 0 {
		trusted = append(trusted, "that the right's copies of a register start equal, which fixes the start of "+units.Plural(copies, "register"))
	}
	if in.Lenient {
		trusted = append(trusted, "reading the left as synthesis does, and the bounded search for a run in which a simulator differs")
	}
	return shows, trusted
}
