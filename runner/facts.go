package runner

import (
	"context"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

func observe(ctx context.Context, stage stages.Stage) ([]stages.Fact, error) {
	if observer, ok := stage.(stages.Observer); ok {
		return observer.Observe(ctx)
	}
	return nil, nil
}

// facts lists all that decides a stage's output. If the stage reads a file that
// is not settled, the list lacks it, and waitsFor is the stage that writes it.
func (r *Runner) facts(stage stages.Stage, observed []stages.Fact) (facts []stages.Fact, waitsFor schema.Stage) {
	spec := stage.Spec()
	facts = append(facts, codeFact(spec))
	facts = append(facts, Parameters(string(spec.Name), stage)...)
	for _, fact := range observed {
		facts = append(facts, stages.Fact{Name: fact.Name, Value: fact.Value})
	}

	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, file := range spec.Reads {
		if sum, ok := r.settled[file.Stage][file.Name]; ok {
			facts = append(facts, stages.Fact{Name: file.String(), Value: sum})
		} else if waitsFor == "" {
			waitsFor = file.Stage
		}
	}
	return facts, waitsFor
}

func codeFact(spec stages.Spec) stages.Fact {
	return stages.Fact{Name: "the stage's code", Value: digest.Of(strconv.Itoa(spec.Version))}
}

// Upgraded names those of the stages whose files were made by another version of their code.
func (r *Runner) Upgraded(list ...stages.Stage) (names []schema.Stage) {
	for _, stage := range list {
		spec := stage.Spec()
		if last, ok := readEntry(r.lastPath(spec.Name)); ok && !slices.Contains(last.Facts, codeFact(spec)) {
			names = append(names, spec.Name)
		}
	}
	return names
}

// Parameters returns a fact for each key of a config section that affects a result.
func Parameters[Section any](name string, section Section) []stages.Fact {
	var facts []stages.Fact
	value := reflect.ValueOf(section)
	for _, option := range config.Declared(value.Type(), name) {
		if option.Cached {
			facts = append(facts, stages.Fact{Name: option.Key, Value: digest.Of(option.Text(value))})
		}
	}
	return facts
}

func actionKey(stage schema.Stage, facts []stages.Fact) digest.Sum {
	w := digest.New()
	w.Text(string(stage))
	for _, fact := range facts {
		w.Text(fact.Name)
		w.Text(string(fact.Value))
	}
	return w.Sum()
}

// changes names the facts that are new or different, or returns "".
func changes(before, now []stages.Fact) string {
	const named = 2
	var names []string
	for _, fact := range now {
		if !slices.Contains(before, fact) {
			names = append(names, fact.Name)
		}
	}
	switch {
	case len(names) == 0:
		return ""
	case len(names) > named:
		return strings.Join(names[:named], ", ") + " and " + strconv.Itoa(len(names)-named) + " more changed"
	}
	return strings.Join(names, " and ") + " changed"
}

// dropped is for facts that are all as before, but fewer.
func dropped(before, now []stages.Fact) string {
	gone := before[slices.IndexFunc(before, func(fact stages.Fact) bool { return !slices.Contains(now, fact) })]
	return "it no longer reads " + gone.Name
}
