package design

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/liberty"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/design/ports"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/design/verilog"
	"github.com/lecast/lecast/internal/system/lazy"
	"github.com/lecast/lecast/internal/system/textfile"
)

// Request says which files make a miter, and how.
type Request struct {
	// Left and Right are paths. With Right empty, Left is a ready miter.
	Left, Right string
	Ports       ports.Matching
	// Top is the top module of a Verilog or BLIF file. RightTop defaults to Top.
	Top, RightTop string
	// PlainCNF keeps every variable of a DIMACS file an input.
	PlainCNF bool
	// The lists have the values of their flags.
	Libraries, Defines, IncludeDirs, Parameters []string
	Tie, Reset, Ignore, Map, BlackBoxes         []string
}

var (
	define = lazy.Regexp(`^[A-Za-z_][\w$]*(=.*)?$`)
	// A parameter's value goes into Verilog, so it must be one number or one string.
	parameter = lazy.Regexp(`^[A-Za-z_][\w$]*=(-?\d[\d_]*(\.\d+)?|\d*'[sS]?[bodhBODH][[:xdigit:]xzXZ_]+|"[^"\\\n]*")$`)
)

// prepare checks the request, and returns the left file's origin. Without cells, it reads no Liberty library.
func (r Request) prepare(cells bool) (origin netlist.Origin, rules ports.Rules, err error) {
	if !slices.Contains([]ports.Matching{"", ports.Auto, ports.ByName, ports.ByOrder}, r.Ports) {
		return origin, rules, fmt.Errorf("--ports is %s, %s or %s, not %s", ports.Auto, ports.ByName, ports.ByOrder, scan.Quote(string(r.Ports)))
	}
	if bad := slices.IndexFunc(r.Defines, func(text string) bool { return !define().MatchString(text) }); bad >= 0 {
		return origin, rules, fmt.Errorf("-D takes NAME or NAME=TEXT, and not %s", scan.Quote(r.Defines[bad]))
	}
	if bad := slices.IndexFunc(r.Parameters, func(text string) bool { return !parameter().MatchString(text) }); bad >= 0 {
		return origin, rules, fmt.Errorf("-G takes NAME=VALUE, with a Verilog number or a string in quotes, and not %s", scan.Quote(r.Parameters[bad]))
	}
	rules = ports.Rules{Matching: r.Ports, Ignore: pattern.NewSet(r.Ignore), BlackBoxes: pattern.NewSet(r.BlackBoxes)}
	if rules.Tie, err = pattern.NewLevels("--tie", r.Tie); err != nil {
		return origin, rules, err
	}
	if rules.Reset, err = pattern.NewLevels("--reset", r.Reset); err != nil {
		return origin, rules, err
	}
	if rules.Map, err = pattern.NewMappings(r.Map); err != nil {
		return origin, rules, err
	}
	origin = netlist.Origin{
		Path: r.Left, Top: r.Top, PlainCNF: r.PlainCNF, Defines: r.Defines, IncludeDirs: r.IncludeDirs, Parameters: r.Parameters,
		BlackBoxes: rules.BlackBoxes, Tie: rules.Tie, Ignore: rules.Ignore,
	}
	for _, path := range r.Libraries {
		if head, err := textfile.Head(path, headSize); !cells && err == nil && liberty.Claims(head) {
			continue
		}
		library, err := readLibrary(path)
		if err != nil {
			return origin, rules, err
		}
		origin.Libraries = append(origin.Libraries, library)
	}
	return origin, rules, nil
}

func readLibrary(path string) (l netlist.Library, err error) {
	text, err := textfile.Read(path, netlist.MaxFileSize)
	switch l.Path = path; {
	case err != nil:
	case liberty.Claims(text):
		l.Cells, err = liberty.Read(path, text)
	case verilog.Claims(text):
		l.Verilog = string(text)
	default:
		err = fmt.Errorf("%s: --lib takes a Liberty or a Verilog file, plain or gzipped, and this is neither", path)
	}
	return l, err
}

// checkParameters refuses one that no top module has, since the user meant it to change something.
func checkParameters(origin netlist.Origin, files ...ports.File) error {
	for _, setting := range origin.Parameters {
		name, _, _ := strings.Cut(setting, "=")
		if !slices.ContainsFunc(files, func(f ports.File) bool { return slices.Contains(f.Parameters, name) }) {
			return fmt.Errorf("-G %s: the top module of %s has no parameter %s, nor has any other top", setting, files[0].Path, scan.Quote(name))
		}
	}
	return nil
}
