package netlist

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/textfile"
)

// Request says which files make a miter, and how.
type Request struct {
	// Left and Right are paths. With Right empty, Left is a ready miter.
	Left, Right string
	Ports       Matching
	// Top is the top module of a Verilog or BLIF file. RightTop defaults to Top.
	Top, RightTop string
	// PlainCNF keeps every variable of a DIMACS file an input.
	PlainCNF bool
}

// Load reads the files of a request and returns their miter, with notices for
// the user. The graph has the left's gates and then the right's, none shared.
func Load(ctx context.Context, request Request) (miter.Named, []string, error) {
	if !slices.Contains([]Matching{"", Auto, ByName, ByOrder}, request.Ports) {
		return miter.Named{}, nil, fmt.Errorf("--ports is %s, %s or %s, not %s", Auto, ByName, ByOrder, quote(string(request.Ports)))
	}
	if request.Right == "" {
		return loadReady(ctx, request)
	}
	left, leftNotices, err := read(ctx, request.Left, request.Top)
	if err != nil {
		return miter.Named{}, nil, err
	}
	right, rightNotices, err := read(ctx, request.Right, cmp.Or(request.RightTop, request.Top))
	if err != nil {
		return miter.Named{}, nil, err
	}
	m, notices, err := glue(ctx, left, right, request.Ports)
	return m, slices.Concat(about("the left file", leftNotices), about("the right file", rightNotices), notices), err
}

func loadReady(ctx context.Context, request Request) (miter.Named, []string, error) {
	text, err := textfile.Read(request.Left, maxFileSize)
	if err != nil {
		return miter.Named{}, nil, err
	}
	if recognise(text) == dimacs {
		m, notices, err := readDIMACS(text, request.PlainCNF)
		return m, about("the file", notices), locate(request.Left, err)
	}
	f, fileNotices, err := parse(ctx, request.Left, text, request.Top)
	if err != nil {
		return miter.Named{}, nil, err
	}
	m, notices, err := ready(f)
	return m, append(about("the file", fileNotices), notices...), err
}

// Read reads one circuit in any format but DIMACS, which holds a question and
// not a circuit. It also returns notices for the user.
func Read(ctx context.Context, path, top string) (Circuit, []string, error) {
	f, notices, err := read(ctx, path, top)
	return f.Circuit, about("the file", notices), err
}

// Sources lists every file whose bytes decide what [Load] returns: the left
// file, the right one if there is one, and then, for Verilog, the files that it
// refers to and Yosys. The order matters, and a file may come twice. Of any
// other format it reads only the start.
func Sources(ctx context.Context, request Request) ([]string, error) {
	paths := []string{request.Left}
	if request.Right != "" {
		paths = append(paths, request.Right)
	}
	sources := slices.Clone(paths)
	for _, path := range paths {
		more, err := verilogSources(path)
		if err != nil {
			return nil, err
		}
		sources = append(sources, more...)
	}
	return sources, ctx.Err()
}

func read(ctx context.Context, path, top string) (file, []string, error) {
	text, err := textfile.Read(path, maxFileSize)
	if err != nil {
		return file{}, nil, err
	}
	return parse(ctx, path, text, top)
}

// parse returns notices that still lack their subject: see [about].
func parse(ctx context.Context, path string, text []byte, top string) (file, []string, error) {
	if err := ctx.Err(); err != nil {
		return file{}, nil, err
	}
	var (
		circuit Circuit
		notices []string
		err     error
	)
	switch recognise(text) {
	case aiger:
		circuit, notices, err = readAIGER(text)
	case blif:
		circuit, notices, err = readBLIF(text, top)
	case bench:
		circuit, notices, err = readBENCH(text)
	case verilog:
		circuit, notices, err = readVerilog(ctx, path, text, top)
	case dimacs:
		err = faultAt(0, "a DIMACS file is a whole miter and not one circuit; give it as the only file")
	default:
		err = unknownFormat(text)
	}
	return file{circuit, path}, notices, locate(path, err)
}

func unknownFormat(text []byte) error {
	start := lines{rest: text}
	line, found := start.nextCode()
	if !found {
		return faultAt(0, "the file is empty")
	}
	return start.fault("expected AIGER, BLIF, BENCH, DIMACS or Verilog, plain or gzipped, but found %s", quote(line))
}

// locate puts the path on a fault. Other errors have it already.
func locate(path string, err error) error {
	if f, ok := errors.AsType[*fault](err); ok {
		return f.in(path)
	}
	return err
}

// about starts each of a reader's notices with the file that it is about.
func about(subject string, notices []string) []string {
	for i, notice := range notices {
		notices[i] = subject + " " + notice
	}
	return notices
}
