// Package parse is the stage that reads the user's circuits and matches their ports.
package parse

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/lecast/lecast/internal/design"
	"github.com/lecast/lecast/internal/design/ports"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/internal/system/textfile"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// Stage holds the parameters.
type Stage struct {
	Left     string         `key:"left" path:"file" cache:"no" help:"The first circuit, or a ready miter."`
	Right    string         `key:"right" path:"file" cache:"no" help:"The second circuit. Leave it out for a ready miter."`
	Ports    ports.Matching `key:"ports" default:"auto" oneof:"auto name order" help:"How inputs, outputs and latches are matched."`
	Top      string         `key:"top" help:"The top module of a Verilog or BLIF file."`
	RightTop string         `key:"right_top" help:"The right file's top module, if it has another name."`
	PlainCNF bool           `key:"plain_cnf" default:"false" help:"Recover no gates from a DIMACS file, so that every variable is an input."`

	Libraries   stages.List `key:"libraries" path:"file" cache:"no" help:"Cell models for both sides, in Liberty or Verilog. The first that has a cell counts."`
	Defines     stages.List `key:"defines" help:"Verilog macros, each as NAME or NAME=TEXT."`
	IncludeDirs stages.List `key:"include_dirs" path:"file" cache:"no" help:"Folders in which to look for included files."`
	Parameters  stages.List `key:"parameters" help:"Values for each top module that has the parameter, as NAME=VALUE."`
	Tie         stages.List `key:"tie" help:"Inputs to hold at a value on each side that has them, as PORT=VALUE."`
	Reset       stages.List `key:"reset" help:"Inputs that hold a value before any output counts, as PORT=VALUE."`
	Ignore      stages.List `key:"ignore" help:"Outputs that are not compared, and inputs that are left free and need no partner."`
	Map         stages.List `key:"map" help:"Ports, registers or black boxes to pair, as LEFT=RIGHT."`
	BlackBoxes  stages.List `key:"blackboxes" help:"Modules whose inputs are compared, and whose outputs are free."`
}

// Spec implements [stages.Stage].
func (Stage) Spec() stages.Spec { return stages.Spec{Name: schema.Parse, Version: 5} }

// Sources lists every file whose bytes decide the stage's output, the circuits and the libraries first.
func (s Stage) Sources(ctx context.Context) ([]string, error) {
	request, err := s.request()
	if err != nil {
		return nil, err
	}
	return design.Sources(ctx, request)
}

func (s Stage) request() (design.Request, error) {
	if s.Left == "" {
		return design.Request{}, errors.New("no circuit to read: name one on the command line, or set parse.left")
	}
	return design.Request{
		Left: s.Left, Right: s.Right, Ports: s.Ports, Top: s.Top, RightTop: s.RightTop, PlainCNF: s.PlainCNF,
		Libraries: s.Libraries.Items(), Defines: s.Defines.Items(), IncludeDirs: s.IncludeDirs.Items(), Parameters: s.Parameters.Items(),
		Tie: s.Tie.Items(), Reset: s.Reset.Items(), Ignore: s.Ignore.Items(), Map: s.Map.Items(), BlackBoxes: s.BlackBoxes.Items(),
	}, nil
}

// Observe implements [stages.Observer].
func (s Stage) Observe(ctx context.Context) ([]stages.Fact, error) {
	sources, err := s.Sources(ctx)
	if err != nil {
		return nil, err
	}
	facts, circuits := make([]stages.Fact, len(sources)), 2
	if s.Right == "" {
		circuits = 1
	}
	for i, path := range sources {
		switch facts[i].Path = path; {
		case i == 0:
			facts[i].Name = "left file"
		case i < circuits:
			facts[i].Name = "right file"
		case i < circuits+len(s.Libraries.Items()):
			facts[i].Name = fmt.Sprintf("library %d", i-circuits+1)
		default:
			facts[i].Name = fmt.Sprintf("listed or included file %d", i-circuits-len(s.Libraries.Items())+1)
		}
		// A file that is missing has the empty digest, so that it counts when it appears.
		if facts[i].Value, err = digest.File(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return facts, nil
}

// Checked names and hashes the two files.
func (s Stage) Checked() (checked schema.Checked, err error) {
	if _, err := s.request(); err != nil {
		return checked, err
	}
	if checked.Left, err = identify(s.Left); err != nil || s.Right == "" {
		return checked, err
	}
	right, err := identify(s.Right)
	checked.Right = &right
	return checked, err
}

// Others picks from what [Stage.Observe] has found the further files that exist, each once.
func (s Stage) Others(observed []stages.Fact) (others []schema.CheckedFile) {
	seen := map[string]bool{s.Left: true, s.Right: true}
	for _, fact := range observed {
		if !seen[fact.Path] && fact.Value != "" {
			seen[fact.Path], others = true, append(others, checkedFile(fact.Path, fact.Value))
		}
	}
	return others
}

func checkedFile(path string, sum digest.Sum) schema.CheckedFile {
	return schema.CheckedFile{Path: strings.ToValidUTF8(path, "\uFFFD"), SHA256: sum}
}

func identify(path string) (schema.CheckedFile, error) {
	// This refuses a pipe, which hashing would drain.
	if _, err := textfile.Head(path, 0); err != nil {
		return schema.CheckedFile{}, err
	}
	sum, err := digest.File(path)
	return checkedFile(path, sum), err
}

// Load reads the files, and returns their miter with notices for the user.
func (s Stage) Load(ctx context.Context) (miter.Named, []string, error) {
	request, err := s.request()
	if err != nil {
		return miter.Named{}, nil, err
	}
	return design.Load(ctx, request)
}

// Run implements [stages.Stage].
func (s Stage) Run(ctx context.Context, job stages.Job) (stages.Outcome, error) {
	named, notices, err := s.Load(ctx)
	if err != nil {
		return stages.Outcome{}, err
	}
	if named.Ready {
		notices = append(notices, "one file is read as a ready miter, which passes if no input word satisfies it")
	}
	// The machines of the reading are as large as the miter, so the two are written side by side.
	var writers errgroup.Group
	writers.Go(func() error {
		sum := named.Digest()
		return cmp.Or(schema.StoreReading(job.Out, sum, named.Reading), schema.StorePairings(job.Out, sum, named.Reading.Pairings))
	})
	_, err = schema.Parsed.Store(job.Out, schema.Whole(named))
	return stages.Outcome{Notices: notices}, cmp.Or(err, writers.Wait())
}
