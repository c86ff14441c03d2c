package run

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"

	"saltus/core/internal/lab/course"
)

// WriteJSON writes a result, compact or not, as a json.Encoder writes the listed one. It holds
// only a little of the text at a time.
func WriteJSON(to io.Writer, r *Result) error {
	s := &stream{out: bufio.NewWriterSize(to, 1<<16)}
	s.encoder = json.NewEncoder(&s.piece)
	head := *r
	head.Events, head.Path = []Event{}, nil
	s.write(bytes.TrimSuffix(s.encode(&head), []byte("]}")))
	var event Event
	for i, e := range Each(r) {
		event = e
		s.separate(i)
		s.write(s.encode(&event))
	}
	if s.text("]"); r.Path != nil {
		s.path(r.Path)
	}
	if s.text("}\n"); s.err != nil {
		return s.err
	}
	return s.out.Flush()
}

// stream keeps its first error, and writes nothing after that.
type stream struct {
	out     *bufio.Writer
	piece   bytes.Buffer
	encoder *json.Encoder
	err     error
}

// encode returns text that the next call overwrites.
func (s *stream) encode(value any) []byte {
	if s.piece.Reset(); s.err == nil {
		s.err = s.encoder.Encode(value)
	}
	return bytes.TrimSuffix(s.piece.Bytes(), []byte("\n"))
}

func (s *stream) write(text []byte) {
	if s.err == nil {
		_, s.err = s.out.Write(text)
	}
}

func (s *stream) text(text string) { s.write(append(s.out.AvailableBuffer(), text...)) }

func (s *stream) separate(index int) {
	if index > 0 {
		s.text(",")
	}
}

func (s *stream) path(p *course.Path) {
	s.text(`,"path":{"names":`)
	s.write(s.encode(p.Names))
	s.text(`,"t":`)
	writeList(s, p.T)
	s.text(`,"values":[`)
	for k, values := range p.Values {
		s.separate(k)
		writeList(s, values)
	}
	s.text(`],"jumps":`)
	writeList(s, p.Jumps)
	if p.Points {
		s.text(`,"points":true`)
	}
	if len(p.Earlier) > 0 {
		s.text(`,"earlier":[`)
		for k, earlier := range p.Earlier {
			s.separate(k)
			s.text(`{"name":`)
			s.write(s.encode(earlier.Name))
			s.text(`,"values":`)
			writeList(s, earlier.Values)
			s.text("}")
		}
		s.text("]")
	}
	s.text("}")
}

func writeList[List ~[]E, E any](s *stream, list List) {
	s.text("[")
	for first := 0; first < len(list); first += pageLength {
		if part := s.encode(list[first:min(first+pageLength, len(list))]); s.err == nil {
			s.separate(first)
			s.write(part[1 : len(part)-1])
		}
	}
	s.text("]")
}
