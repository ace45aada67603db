// Package filelist reads the list of files and options that a simulator takes with -f.
package filelist

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/system/lazy"
	"github.com/lecast/lecast/internal/system/textfile"
)

// A list may name itself, or two copies of another that does.
const (
	maxSize  = 1 << 24
	maxDepth = 64
	maxLists = 1 << 12
)

// Claims reports whether a file is a list. Only its name can tell.
func Claims(path string) bool {
	return slices.Contains([]string{".f", ".flist", ".vc"}, strings.ToLower(filepath.Ext(path)))
}

// List is what a list and those that it names ask for.
type List struct {
	Files []Entry
	// Lists are the nested ones.
	Lists                                     []string
	Folders, Extensions, IncludeDirs, Defines []string
}

// Entry is a Verilog file.
type Entry struct {
	Path string
	// Place is the file and the line that name it.
	Place   string
	Library bool
}

// Read takes each path as relative to the list that has it.
func Read(path string, text []byte) (List, error) {
	var l List
	err := l.read(path, string(text), 0)
	if len(l.Extensions) == 0 {
		l.Extensions = []string{".v", ".sv"}
	}
	if err == nil && !slices.ContainsFunc(l.Files, func(e Entry) bool { return !e.Library }) {
		err = fmt.Errorf("%s: this list names no Verilog file of a design", path)
	}
	return l, err
}

// pieces matches a comment, or a word, which may have parts in quotes.
var pieces = lazy.Regexp(`(?://|#).*|/\*(?s:.*?)\*/|(?:"[^"\n]*"|\S)+`)

// harmless are the options that change nothing in a design.
var harmless = lazy.Regexp(`^(-sv|-sverilog|\+v2k|-full64|-g20\d\d|-W\S+|--?timescale=\S+|\+(timescale\+\S+|notimingchecks?|nospecify|librescan))$`)

type word struct {
	text string
	line int
}

func words(text string) (all []word) {
	line, counted := 1, 0
	for _, at := range pieces().FindAllStringIndex(text, -1) {
		line, counted = line+strings.Count(text[counted:at[0]], "\n"), at[0]
		if piece := text[at[0]:at[1]]; piece[0] != '#' && !strings.HasPrefix(piece, "//") && !strings.HasPrefix(piece, "/*") {
			all = append(all, word{piece, line})
		}
	}
	return all
}

func (l *List) read(path, text string, depth int) error {
	for rest := words(text); len(rest) > 0; rest = rest[1:] {
		w, argument := rest[0], ""
		if slices.Contains([]string{"-f", "-F", "-v", "-y", "-I", "-D"}, w.text) {
			if rest = rest[1:]; len(rest) == 0 {
				return scan.Locate(path, scan.At(w.line, "%s needs a name after it", w.text))
			}
			argument = rest[0].text
		} else if strings.HasPrefix(w.text, "-I") || strings.HasPrefix(w.text, "-D") {
			w.text, argument = w.text[:2], w.text[2:]
		}
		if err := l.take(path, w, argument, depth); err != nil {
			return fmt.Errorf("%s:%d: %w", path, w.line, err)
		}
	}
	return nil
}

func (l *List) take(list string, w word, argument string, depth int) (err error) {
	resolve := func(name string) string {
		name = variables().ReplaceAllStringFunc(strings.ReplaceAll(name, `"`, ""), func(use string) string {
			value, isSet := os.LookupEnv(strings.Trim(use, "${}()"))
			if !isSet {
				err = fmt.Errorf("the environment has no %s", scan.Quote(use))
			}
			return value
		})
		if folder, _ := filepath.Split(list); !filepath.IsAbs(name) {
			return folder + name
		}
		return name
	}
	values := strings.FieldsFunc(w.text, func(r rune) bool { return r == '+' })
	place := fmt.Sprintf("%s:%d", list, w.line)
	switch {
	case w.text == "-f" || w.text == "-F":
		if nested := resolve(argument); err == nil {
			return l.nest(nested, depth+1)
		}
	case w.text == "-v":
		l.Files = append(l.Files, Entry{resolve(argument), place, true})
	case w.text == "-y":
		l.Folders = append(l.Folders, resolve(argument))
	case w.text == "-I":
		l.IncludeDirs = append(l.IncludeDirs, resolve(argument))
	case w.text == "-D":
		l.Defines = append(l.Defines, argument)
	case strings.HasPrefix(w.text, "+incdir+"):
		for _, folder := range values[1:] {
			l.IncludeDirs = append(l.IncludeDirs, resolve(folder))
		}
	case strings.HasPrefix(w.text, "+define+"):
		l.Defines = append(l.Defines, values[1:]...)
	case strings.HasPrefix(w.text, "+libext+"):
		l.Extensions = append(l.Extensions, values[1:]...)
	case harmless().MatchString(w.text):
	case w.text[0] == '-' || w.text[0] == '+':
		return fmt.Errorf("option %s is not understood; a list can have files, +incdir+, +define+, +libext+, -f, -v and -y", scan.Quote(w.text))
	default:
		l.Files = append(l.Files, Entry{resolve(w.text), place, false})
	}
	return err
}

var variables = lazy.Regexp(`\$(\w+|\{\w+\}|\(\w+\))`)

func (l *List) nest(path string, depth int) error {
	if depth > maxDepth || len(l.Lists) == maxLists {
		return fmt.Errorf("lists nest more than %d deep, or there are more than %d", maxDepth, maxLists)
	}
	if slices.Contains(l.Lists, path) {
		return nil // a second reading could only repeat its modules
	}
	text, err := textfile.Read(path, maxSize)
	if err != nil {
		return err
	}
	l.Lists = append(l.Lists, path)
	return l.read(path, string(text), depth)
}
