package paste

import (
	"regexp"
	"sync"
)

// lazyRegexp is compiled when first used. Compiling at start-up, or from a closure made then, would
// link package regexp and its Unicode tables into programs that never rewrite anything.
type lazyRegexp struct {
	source string
	once   sync.Once
	regexp *regexp.Regexp
}

func (l *lazyRegexp) compiled() *regexp.Regexp {
	l.once.Do(func() { l.regexp = regexp.MustCompile(l.source) })
	return l.regexp
}
