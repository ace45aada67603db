// Package design reads users' circuit files into a miter. Each format has a
// package below this one, and a row in the table of formats.
//
// A misread file gives a wrong verdict, so whatever a reader does not
// understand it refuses, with the file, the line and the cause. What it
// understands but leaves out or assumes, it reports in a notice. Notices are
// cached by content and so never hold a path.
package design

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/ports"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/miter"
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
}

// Load reads the files of a request and returns their miter, with notices for
// the user. The graph has the left's gates and then the right's, none shared.
func Load(ctx context.Context, request Request) (miter.Named, []string, error) {
	if !slices.Contains([]ports.Matching{"", ports.Auto, ports.ByName, ports.ByOrder}, request.Ports) {
		return miter.Named{}, nil, fmt.Errorf("--ports is %s, %s or %s, not %s", ports.Auto, ports.ByName, ports.ByOrder, scan.Quote(string(request.Ports)))
	}
	load := loadPair
	if request.Right == "" {
		load = loadReady
	}
	m, notices, err := load(ctx, request)
	if err != nil {
		return miter.Named{}, nil, err
	}
	notices = append(notices, dropUnused(&m)...)
	return m, notices, nil
}

func loadPair(ctx context.Context, request Request) (miter.Named, []string, error) {
	left, leftNotices, err := read(ctx, request.Left, request.Top)
	if err != nil {
		return miter.Named{}, nil, err
	}
	right, rightNotices, err := read(ctx, request.Right, cmp.Or(request.RightTop, request.Top))
	if err != nil {
		return miter.Named{}, nil, err
	}
	m, notices, err := ports.Glue(ctx, left, right, request.Ports)
	return m, slices.Concat(about("the left file", leftNotices), about("the right file", rightNotices), notices), err
}

func loadReady(ctx context.Context, request Request) (miter.Named, []string, error) {
	text, f, err := open(ctx, request.Left)
	if err != nil {
		return miter.Named{}, nil, err
	}
	origin := netlist.Origin{Path: request.Left, Top: request.Top, PlainCNF: request.PlainCNF}
	if f.question != nil {
		m, notices, err := f.question(text, origin)
		return m, about("the file", notices), scan.Locate(request.Left, err)
	}
	circuit, fileNotices, err := f.circuit(ctx, text, origin)
	if err != nil {
		return miter.Named{}, nil, scan.Locate(request.Left, err)
	}
	m, notices, err := ports.Ready(ctx, ports.File{Circuit: circuit, Path: request.Left})
	return m, append(about("the file", fileNotices), notices...), err
}

// Read reads one circuit in any format but DIMACS, which holds a question and
// not a circuit. It also returns notices for the user.
func Read(ctx context.Context, path, top string) (netlist.Circuit, []string, error) {
	f, notices, err := read(ctx, path, top)
	return f.Circuit, about("the file", notices), err
}

// Sources lists every file whose bytes decide what [Load] returns: the left
// file, the right one if there is one, and then those that they refer to, which
// may be missing, and Yosys. The order matters, and a file may come twice. Of a
// format that refers to none it reads only the start.
func Sources(ctx context.Context, request Request) ([]string, error) {
	paths := []string{request.Left}
	if request.Right != "" {
		paths = append(paths, request.Right)
	}
	sources := slices.Clone(paths)
	for _, path := range paths {
		more, err := dependencies(ctx, path)
		if err != nil {
			return nil, err
		}
		sources = append(sources, more...)
	}
	return sources, ctx.Err()
}

func dependencies(ctx context.Context, path string) ([]string, error) {
	head, err := textfile.Head(path, 1<<16)
	if err != nil {
		return nil, err
	}
	f, _ := recognise(head) // Load reports a file in no format
	if _, whole := scan.Opening(head); whole && f.sources == nil {
		return nil, nil
	}
	text, err := textfile.Read(path, netlist.MaxFileSize)
	if f, _ = recognise(text); err != nil || f.sources == nil {
		return nil, err
	}
	return f.sources(ctx, text, netlist.Origin{Path: path})
}

func open(ctx context.Context, path string) ([]byte, format, error) {
	text, err := textfile.Read(path, netlist.MaxFileSize)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, format{}, err
	}
	f, err := recognise(text)
	return text, f, scan.Locate(path, err)
}

func read(ctx context.Context, path, top string) (ports.File, []string, error) {
	text, f, err := open(ctx, path)
	switch {
	case err != nil:
		return ports.File{}, nil, err
	case f.circuit == nil:
		return ports.File{}, nil, fmt.Errorf("%s: a %s file is a whole miter and not one circuit; give it as the only file", path, f.name)
	}
	circuit, notices, err := f.circuit(ctx, text, netlist.Origin{Path: path, Top: top})
	return ports.File{Circuit: circuit, Path: path}, notices, scan.Locate(path, err)
}

// about starts each of a reader's notices with the file that it is about.
func about(subject string, notices []string) []string {
	for i, notice := range notices {
		notices[i] = subject + " " + notice
	}
	return notices
}
