package source

import (
	"strings"

	"github.com/lecast/lecast/internal/system/lazy"
)

// promises are what a designer tells synthesis of a case statement. A simulator takes no notice of them.
type promises uint8

const (
	// full says that some item always matches, and parallel that no two do.
	full promises = 1 << iota
	parallel
)

func promisesIn(text string) (p promises) {
	if strings.Contains(text, "full_case") {
		p |= full
	}
	if strings.Contains(text, "parallel_case") {
		p |= parallel
	}
	return p
}

var pragma = lazy.Regexp(`^/[/*]\s*(?:synopsys|synthesis)\s`)

// notePragma gives the promises in a comment to the case statement that it follows.
func (p *preprocessor) notePragma(comment string) {
	for i := len(p.pending) - 1; i >= 0 && pragma().MatchString(comment); i-- {
		if caseKeywords[p.pending[i].text] {
			p.pending[i].promises |= promisesIn(comment)
			return
		}
	}
}

var prefixPromises = map[string]promises{"unique": full | parallel, "unique0": parallel, "priority": full}

// caseMarks spells the attributes that tell package lower what kind of case a keyword starts.
func (o *outline) caseMarks(keyword int) (text string) {
	t := o.tokens[keyword]
	if t.text != "case" {
		text = " (* lecast_" + t.text + " *)"
	}
	promised := t.promises | prefixPromises[o.text(keyword-1)]
	for i := keyword + 1; promised&full != 0 && o.text(i) != "endcase" && o.text(i) != ""; i++ {
		if caseKeywords[o.text(i)] {
			i = o.blockEnd(i) - 1
		} else if o.text(i) == "default" {
			promised &^= full
		}
	}
	if promised&full != 0 {
		text += " (* lecast_full *)"
	}
	if promised&parallel != 0 {
		text += " (* lecast_parallel *)"
	}
	return text
}
