package config

import (
	"cmp"
	"fmt"
	"regexp"

	"github.com/lecast/lecast/internal/system/lazy"
)

var (
	yamlError   = lazy.Regexp(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)
	parserError = lazy.Regexp(`^(?:did not find|found|mapping) `)
)

// slips are the causes of syntax errors that the YAML library does not name.
var slips = []struct {
	line   *regexp.Regexp
	advice string
}{
	{regexp.MustCompile(`^ *\t`), "this line is indented with a tab; YAML needs spaces"},
	{regexp.MustCompile(`^[^#"']*\x{a0}`), "this line has a no-break space, as text copied from a web page often does; type a plain one"},
	{regexp.MustCompile("^```"), "this line is a Markdown fence; remove it"},
}

// syntaxError gives the library's error a file and a line, and the likely cause if there is one.
func syntaxError(path string, lines [][]byte, err error) error {
	parts := yamlError().FindStringSubmatch(err.Error())
	for i, line := range lines {
		for _, slip := range slips {
			if slip.line.Match(line) {
				return fmt.Errorf("%s:%d: %s (%s)", path, i+1, slip.advice, parts[2])
			}
		}
	}
	if parts[1] == "" && !parserError().MatchString(parts[2]) {
		return fmt.Errorf("%s: %s", path, parts[2])
	}
	return fmt.Errorf("%s:%s: %s", path, cmp.Or(parts[1], "1"), parts[2]) // its parser leaves out the number of the first line
}
