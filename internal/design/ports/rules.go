package ports

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Rules are what the user says about ports, registers and black boxes.
type Rules struct {
	Matching           Matching
	Tie, Reset         []pattern.Level
	Ignore, BlackBoxes pattern.Set
	Map                []pattern.Mapping
}

// check refuses a rule that names nothing, since the user meant it to.
func (r Rules) check(files ...File) error {
	if len(r.Tie)+len(r.Reset)+len(r.Ignore)+len(r.BlackBoxes) == 0 {
		return nil
	}
	var inputs, ports, modules, paths []string
	for _, f := range files {
		inputs, ports, paths = append(inputs, f.InputNames...), slices.Concat(ports, f.InputNames, f.OutputNames), append(paths, f.Path)
		for _, box := range f.Boxes {
			modules = append(modules, box.Module)
		}
	}
	missing := func(flag, what string, p pattern.Pattern, names []string) error {
		if slices.ContainsFunc(names, p.Picks) {
			return nil
		}
		err := fmt.Errorf("%s names no %s of %s", flag, what, strings.Join(paths, " or "))
		if near := nearest(p.Text, buses(names)); near != "" {
			err = fmt.Errorf("%w; the nearest is %s", err, scan.Quote(near))
		}
		return err
	}
	var errs []error
	for _, level := range slices.Concat(r.Tie, r.Reset) {
		errs = append(errs, missing(level.Flag, "input", level.Pattern, inputs))
	}
	for _, p := range r.Ignore {
		errs = append(errs, missing("--ignore "+p.Text, "port", p, ports))
	}
	for _, p := range r.BlackBoxes {
		errs = append(errs, missing("--blackbox "+p.Text, "module in use", p, modules))
	}
	return errors.Join(errs...)
}

// side is a file whose ports are being sorted out.
type side struct {
	File
	// subject is what notices call it.
	subject string
	isRight bool
	// inputs and outputs have, by position, why a port needs no partner.
	inputs, outputs map[int]miter.Reason
	tied            map[int]bool
}

// apply holds the tied inputs, and marks the ignored outputs. Every port keeps its position.
func (r Rules) apply(f File, subject string) (*side, error) {
	s := &side{File: f, subject: subject, inputs: map[int]miter.Reason{}, outputs: map[int]miter.Reason{}}
	var err error
	if s.tied, err = pattern.Values(r.Tie, f.InputNames); err != nil {
		return nil, fmt.Errorf("%s: %w", f.Path, err)
	}
	for i, name := range f.OutputNames {
		if r.Ignore.Picks(name) {
			s.outputs[i] = miter.Ignored
		}
	}
	for i := range s.tied {
		if slices.ContainsFunc(r.Reset, func(l pattern.Level) bool { return l.Picks(f.InputNames[i]) }) {
			return nil, fmt.Errorf("%s: input %s cannot be both tied and a reset", f.Path, scan.Quote(f.InputNames[i]))
		}
	}
	if len(s.tied) == 0 {
		return s, nil
	}
	for i := range s.tied {
		s.inputs[i] = miter.Tied
	}
	for i, latch := range f.Latches {
		if _, isTied := s.tied[int(latch.Clock.Node())-1]; isTied {
			return nil, fmt.Errorf("%s: the clock of latch %s cannot be tied", f.Path, label(latch.Name, i))
		}
	}
	held := f.Whole()
	held.Held = s.tied
	s.Circuit = f.Select(held)
	return s, nil
}

// compared lists the outputs that are not left out.
func (s *side) compared() []int {
	return slices.DeleteFunc(s.Whole().Outputs, func(i int) bool { return s.outputs[i] != "" })
}

// alone lists the inputs that stay although they have no partner. All the left's do, so that a counterexample fits that file.
func (s *side) alone() []int {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.inputs)), func(i int) bool { return s.isRight && s.inputs[i] != miter.Ignored })
}

// trim drops the ports that are left out, and the latches that only those read. It adds some
// inputs that nothing reads. It returns the new position of each port that stays.
func (s *side) trim(more int) (inputs, outputs places) {
	kept, alone := s.Whole(), s.alone()
	kept.Inputs = slices.DeleteFunc(kept.Inputs, func(i int) bool {
		_, stays := slices.BinarySearch(alone, i)
		return s.inputs[i] != "" && !stays
	})
	kept.Outputs = s.compared()
	inputs, outputs = placesOf(kept.Inputs), placesOf(kept.Outputs)
	if len(s.inputs)+len(s.outputs)+more > 0 {
		kept.Inputs, kept.Latches = append(kept.Inputs, slices.Repeat([]int{-1}, more)...), s.Live(kept.Outputs)
		s.Circuit = s.Select(kept)
	}
	return inputs, outputs
}

// places gives each port that is kept its new position, and counts them.
type places struct {
	of    []int
	count int
}

func placesOf(kept []int) places {
	p := places{count: len(kept)}
	if len(kept) > 0 {
		p.of = make([]int, slices.Max(kept)+1)
	}
	for at, i := range kept {
		p.of[i] = at
	}
	return p
}

// excuse records and assumes what some sides leave out.
func (g *gluing) excuse(r Rules, sides ...*side) {
	for _, tie := range r.Tie {
		g.assume(miter.Tie.Assume("inputs are held, as in %s", scan.Quote(tie.Flag)))
	}
	for _, reset := range r.Reset {
		g.assume(miter.Reset.Assume("the circuits are first reset, as in %s", scan.Quote(reset.Flag)))
	}
	for _, i := range slices.Sorted(maps.Keys(sides[0].tied)) {
		if sides[0].tied[i] {
			g.Reading.High = append(g.Reading.High, i)
		} else {
			g.Reading.Low = append(g.Reading.Low, i)
		}
	}
	for _, right := range sides[1:] {
		for _, i := range slices.Sorted(maps.Keys(right.tied)) {
			g.Reading.RightTies = append(g.Reading.RightTies, miter.Level{Name: right.InputNames[i], Value: right.tied[i], Position: i})
		}
	}
	for k, s := range sides {
		say := func(kind miter.PairingKind, names []string, reasons map[int]miter.Reason, why miter.Reason, format string) {
			var listed []string
			for _, i := range slices.Sorted(maps.Keys(reasons)) {
				if reasons[i] == why {
					var both [2]string
					both[k], listed = names[i], append(listed, names[i])
					g.Reading.Pairings = append(g.Reading.Pairings, miter.Pairing{Kind: kind, Left: both[0], Right: both[1], Reason: why})
				}
			}
			if len(listed) > 0 && format != "" {
				g.assume(miter.Ignore.Assume(format, s.subject, scan.ListNames(buses(listed))))
			}
		}
		say(miter.InputPairing, s.InputNames, s.inputs, miter.Tied, "")
		say(miter.InputPairing, s.InputNames, s.inputs, miter.Ignored, "only %s has the inputs %s, which are left free")
		say(miter.InputPairing, s.InputNames, s.inputs, miter.Unused, "only %s has the inputs %s, which nothing reads")
		say(miter.OutputPairing, s.OutputNames, s.outputs, miter.Ignored, "%s has the outputs %s, which are not compared")
		say(miter.OutputPairing, s.OutputNames, s.outputs, miter.Unused, "only %s has the outputs %s, which nothing drives")
	}
}
