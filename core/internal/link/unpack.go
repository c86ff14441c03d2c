package link

import (
	"bytes"
	"compress/flate"
	"compress/zlib"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/url"
	"regexp"
	"strings"
	"unicode"

	"saltus/core/internal/lang"
)

var (
	escapes    = regexp.MustCompile(`(?i)(%[\da-f]{2})+`)
	ampersands = regexp.MustCompile(`(?i)&(amp|#0*38|#x0*26);`)
)

// mend undoes what happens to a link on its way through mail and course platforms, as web/src/share/mend.ts
// does. elided says that it ended in an ellipsis.
func mend(link string) (text string, elided bool) {
	const mostLayers, closers = 5, `.,;:!?)]}>'"*/»”’…`
	for range mostLayers {
		link = escapes.ReplaceAllStringFunc(link, func(escaped string) string {
			plain, _ := url.PathUnescape(escaped) // All that matches is well formed.
			return plain
		})
		link = ampersands.ReplaceAllString(link, "&")
	}
	link = strings.NewReplacer("\r", "", "\n", "", "\u00ad", "", "\u200b", "", "&gt;", ">", "&quot;", ">").Replace(link)
	text = strings.TrimRightFunc(link, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(closers, r) })
	// A formula keeps the brackets that close its own.
	for last := text[strings.LastIndexAny(text, "&#")+1:]; strings.Count(last, "(") > strings.Count(last, ")") && strings.HasPrefix(link[len(text):], ")"); {
		text, last = text+")", last+")"
	}
	tail := link[len(text):]
	return strings.TrimSpace(text), strings.Contains(tail, "…") || strings.Contains(tail, "...")
}

// unpack reads a model's text from base64url of a zlib or a raw deflate stream.
func unpack(packed string) (string, error) {
	unreadable := errors.New("a whole model, deflated and in base64url")
	data, err := base64.RawStdEncoding.DecodeString(strings.NewReplacer("-", "+", "_", "/", "=", "").Replace(packed))
	if err != nil {
		return "", unreadable
	}
	streams := []io.Reader{flate.NewReader(bytes.NewReader(data))}
	// The zlib form goes first, since its header and checksum rule out a misreading.
	wrapped, err := zlib.NewReader(bytes.NewReader(data))
	if err == nil {
		streams = []io.Reader{wrapped, streams[0]}
	}
	for _, stream := range streams {
		text, err := io.ReadAll(io.LimitReader(stream, lang.MaxBytes+1))
		switch {
		case len(text) > lang.MaxBytes:
			return "", fmt.Errorf("a model of at most %d KiB", lang.MaxBytes/1024)
		case err == nil && len(text) > 0:
			return strings.TrimPrefix(string(text), "\ufeff"), nil
		}
	}
	return "", unreadable
}
