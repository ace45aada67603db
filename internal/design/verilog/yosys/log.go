package yosys

import (
	"errors"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/design/verilog/source"
	"github.com/lecast/lecast/internal/system/lazy"
)

var stagedPlace = lazy.Regexp(`design\.v:(\d+)(?:\.\d+-\d+\.\d+)?`)

var (
	// derivedName is Yosys's for a module with parameters, and madeUpName for a cell or a wire of its own.
	derivedName = lazy.Regexp(`\$paramod(?:\$[0-9a-f]+)?\\([^\\\s'.]+)(?:\\\w+=s?\d+'[01xz]*|\\\w+=-?\d+)*`)
	madeUpName  = lazy.Regexp(`\$\w+\$[^\s']*\$\d+\w*`)
	escapedName = lazy.Regexp("([` ])\\\\")
)

// relocate turns each place in the staged file into one of the user's, and each name into the source's.
func (r *run) relocate(message string, spell func(source.Place) string) string {
	message = madeUpName().ReplaceAllString(derivedName().ReplaceAllString(message, "$1"), "an expression")
	message = strings.ReplaceAll(escapedName().ReplaceAllString(message, "$1"), source.Root, "the design")
	return stagedPlace().ReplaceAllStringFunc(message, func(place string) string {
		line, _ := strconv.Atoi(stagedPlace().FindStringSubmatch(place)[1]) // the pattern admits only digits
		return spell(r.Place(line))
	})
}

// failure reports Yosys's error, which may start with a file and a line.
func (r *run) failure(log string, exit error) error {
	for line := range strings.Lines(log) {
		place, cause, found := strings.Cut(strings.TrimSpace(line), "ERROR: ")
		if !found {
			continue
		}
		if strings.HasPrefix(cause, "Unsupported language construct in constant function") {
			cause += ", or one that it gets wrong there: a wildcard item, a case on a sum, a default with no colon, or a select on a range other than [N:0]"
		}
		if !stagedPlace().MatchString(place) {
			place = "design.v:0: "
		}
		message := r.relocate(place+"Yosys: "+cause, source.Place.String)
		for _, data := range r.Data {
			message = strings.ReplaceAll(message, "`"+data.Name, "`"+data.Path)
		}
		return errors.New(message)
	}
	return r.errorf("Yosys failed: %w: %s", exit, strings.TrimSpace(log[max(0, len(log)-400):]))
}

// ownAffairs are the warnings about how Yosys works, which say nothing about the design.
var ownAffairs = lazy.Regexp(`Replacing memory|limited support for tri-state|lecast\$`)

// warnings passes on the first few of Yosys's.
func (r *run) warnings(log string) []string {
	const most = 5
	var notices []string
	for line := range strings.Lines(log) {
		if !strings.Contains(line, "Warning: ") || ownAffairs().MatchString(line) {
			continue
		}
		if len(notices) == most {
			return append(notices, "draws more warnings from Yosys than are shown")
		}
		notices = append(notices, "draws a warning from Yosys: "+r.relocate(strings.Replace(strings.TrimSpace(line), "Warning: ", "", 1), source.Place.Words))
	}
	return notices
}
