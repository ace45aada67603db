// Package parse is the stage that reads the user's circuits and matches their ports.
package parse

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/design"
	"github.com/lecast/lecast/internal/design/ports"
	"github.com/lecast/lecast/internal/system/digest"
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
}

// Spec implements [stages.Stage].
func (Stage) Spec() stages.Spec { return stages.Spec{Name: schema.Parse, Version: 1} }

func (s Stage) request() (design.Request, error) {
	if s.Left == "" {
		return design.Request{}, errors.New("no circuit to read: name one on the command line, or set parse.left")
	}
	return design.Request(s), nil
}

// Observe implements [stages.Observer].
func (s Stage) Observe(ctx context.Context) ([]stages.Fact, error) {
	request, err := s.request()
	if err != nil {
		return nil, err
	}
	sources, err := design.Sources(ctx, request)
	if err != nil {
		return nil, err
	}
	// The two circuits come first, so that a file named twice counts on each side.
	names, paths := []string{"left file"}, []string{s.Left}
	if s.Right != "" {
		names, paths = append(names, "right file"), append(paths, s.Right)
	}
	for _, path := range sources {
		if !slices.Contains([]string{s.Left, s.Right}, path) {
			names, paths = append(names, fmt.Sprintf("Verilog dependency %d", len(names))), append(paths, path)
		}
	}
	facts := make([]stages.Fact, len(paths))
	for i, path := range paths {
		facts[i].Name = names[i]
		if facts[i].Value, err = digest.File(path); err != nil {
			return nil, err
		}
	}
	return facts, nil
}

// Run implements [stages.Stage].
func (s Stage) Run(ctx context.Context, job stages.Job) (stages.Outcome, error) {
	request, err := s.request()
	if err != nil {
		return stages.Outcome{}, err
	}
	named, notices, err := design.Load(ctx, request)
	if err != nil {
		return stages.Outcome{}, err
	}
	if named.Ready {
		notices = append(notices, "one file is read as a ready miter, which passes if no input word satisfies it")
	}
	circuit := schema.Circuit{Named: named, Numbers: make([]int, len(named.Pairs))}
	for i := range circuit.Numbers {
		circuit.Numbers[i] = i
	}
	_, err = schema.Parsed.Store(job.Out, circuit)
	return stages.Outcome{Notices: notices}, err
}
