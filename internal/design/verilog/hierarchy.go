package verilog

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/cell"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/design/verilog/source"
	"github.com/lecast/lecast/internal/design/verilog/structural"
)

// reading is a design as one pass over its files leaves it.
type reading struct {
	origin netlist.Origin
	survey *source.Survey
	// readers has what package structural made of each unit.
	readers map[*source.Unit]*structural.Reader
	// Each name stands for a unit or else for a Liberty cell. Only the cells that are needed are here.
	units map[string]*source.Unit
	cells map[string]*cell.Model
	top   *source.Unit
	// needed has the units that the top may use, itself first.
	needed []*source.Unit
}

func read(ctx context.Context, in source.Input, origin netlist.Origin, simulating bool) (*reading, error) {
	r := &reading{origin: origin, readers: map[*source.Unit]*structural.Reader{}, units: map[string]*source.Unit{}, cells: map[string]*cell.Model{}}
	var err error
	feed := structural.NewFeed()
	r.survey, err = source.Scan(ctx, in, simulating, func(u *source.Unit) func([]source.Token) {
		reader := structural.NewReader(u)
		r.readers[u] = reader
		return func(statement []source.Token) { feed.Add(reader, statement) }
	})
	if feed.Close(); err != nil {
		return nil, err
	}
	if err := r.define(); err != nil {
		return nil, err
	}
	if err := r.findTop(); err != nil {
		return nil, err
	}
	return r, r.reach()
}

// isStub reports whether a unit only declares its ports, so that any other definition is better.
func (r *reading) isStub(u *source.Unit) bool {
	m := r.readers[u].Module
	return u.BlackBox || m != nil && m.IsHollow()
}

// define gives each name to the design's own unit, or else to the first in a library.
func (r *reading) define() error {
	for _, u := range r.survey.Units {
		switch earlier := r.units[u.Name]; {
		case earlier == nil, r.isStub(earlier) && !r.isStub(u), earlier.Library && !u.Library && !r.isStub(u):
			r.units[u.Name] = u
		case !earlier.Library && !u.Library && !r.isStub(u):
			return u.Place.Errorf("module %s is defined twice; the other is at %s", scan.Quote(u.Name), earlier.Place)
		}
	}
	return nil
}

// used returns the unit that a name stands for, if it is that of an instance. It records a Liberty cell instead.
func (r *reading) used(name string, sure bool) *source.Unit {
	u := r.units[name]
	if !sure && (u == nil || !u.Primitive) || r.cells[name] != nil {
		return nil
	}
	var best *cell.Model
	for _, l := range r.origin.Libraries {
		if u != nil && !r.isStub(u) && (!u.Library || u.Place.Path == l.Path) {
			break
		}
		// A later library may know the function that an earlier one lacks.
		if m := l.Cells.Model(name); m != nil && (best == nil || isVague(best) && !isVague(m)) {
			best = m
		}
	}
	if best == nil || u != nil && (best.Opaque || best.Flaw != nil && !r.isStub(u)) {
		return u
	}
	r.cells[name] = best
	delete(r.units, name)
	return nil
}

func isVague(m *cell.Model) bool { return m.Opaque || m.Flaw != nil }

func (r *reading) findTop() error {
	var own, roots, marked []string
	used := map[string]bool{}
	for _, u := range r.survey.Units {
		for name, sure := range u.Uses {
			used[name] = used[name] || sure && name != u.Name && !u.Library
		}
	}
	for _, u := range r.survey.Units {
		if !u.Library && !u.Primitive && r.units[u.Name] == u {
			own = append(own, u.Name)
		}
	}
	roots = slices.DeleteFunc(slices.Clone(own), func(name string) bool { return used[name] || r.survey.Outside()[name] })
	if filled := slices.DeleteFunc(slices.Clone(roots), func(name string) bool { return r.isStub(r.units[name]) }); len(filled) > 0 {
		roots = filled
	}
	if marked = slices.DeleteFunc(slices.Clone(roots), func(name string) bool { return !r.units[name].Top }); len(marked) > 0 {
		roots = marked
	}
	slices.Sort(own)
	whole := r.survey.Places().Place(0)
	switch r.top = r.units[r.origin.Top]; {
	case r.top != nil && !r.top.Primitive:
	case len(own) == 0:
		return whole.Errorf("the file has no module")
	case r.origin.Top != "":
		return whole.Errorf("there is no module %s; set top to one of %s; if the right file's top has another name, --set parse.right_top=NAME gives it", scan.Quote(r.origin.Top), abridge(own))
	case len(roots) == 0:
		return whole.Errorf("every module is used by another; set top to one of %s", abridge(own))
	case len(roots) > 1:
		return whole.Errorf("no module uses all the others; set top to one of %s", abridge(slices.Sorted(slices.Values(roots))))
	default:
		r.top = r.units[roots[0]]
	}
	return nil
}

func abridge(names []string) string {
	const most = 8
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// reach lists the units under the top, and none under a black box.
func (r *reading) reach() error {
	r.needed = []*source.Unit{r.top}
	seen := map[*source.Unit]bool{r.top: true, nil: true}
	follow := func(uses map[string]bool) {
		for _, name := range slices.Sorted(maps.Keys(uses)) {
			if u := r.used(name, uses[name]); !seen[u] {
				seen[u], r.needed = true, append(r.needed, u)
			}
		}
	}
	follow(r.survey.Outside())
	for i := 0; i < len(r.needed); i++ {
		u := r.needed[i]
		switch u.BlackBox = u.BlackBox || u != r.top && !u.Primitive && r.origin.BlackBoxes.Picks(u.Name); {
		case u.Fault != nil:
			return u.Fault
		case u.BlackBox:
		case u.Primitive && r.readers[u].Model == nil:
			return r.obstacle(u, "primitive %s cannot be read: %s")
		default:
			follow(u.Uses)
		}
	}
	return nil
}

// obstacle words why package structural gave up on a unit, given the unit's name and the cause.
func (r *reading) obstacle(u *source.Unit, format string) error {
	if o := r.readers[u].Obstacle; o != nil {
		return r.survey.Places().Place(o.Line).Errorf(format, scan.Quote(u.Name), o.Cause)
	}
	return u.Place.Errorf(format, scan.Quote(u.Name), "the design has code outside its modules")
}
