package worker

import (
	"context"
	"time"

	"saltus/core/internal/lab"
)

// sliced is a study that is solved a slice at a time. It is its own context: whenever the study
// asks whether it has been cancelled, it may be put to sleep until the next slice.
type sliced struct {
	context.Context
	stop    context.CancelFunc
	request lab.Request
	due     time.Time
	// wake gives the study its turn, which it gives back on rested: true once it has ended.
	wake   chan struct{}
	rested chan bool

	share  float64
	result lab.Result
	err    error

	// piece is the newest unfinished result, packed, unless that has been sent. No other is packed before nextPiece.
	piece     []byte
	nextPiece time.Time

	// leg is set if other workers run the study too.
	leg *leg
}

// Packing pieces takes at most one part in pieceCost of the time.
const pieceCost = 20

// newSliced begins a study. With pack, it keeps pieces of the result.
// share takes the place of the request's.
func newSliced(studies *lab.Catalog, request lab.Request, share lab.Share, pack func(lab.Result) ([]byte, error)) *sliced {
	s := &sliced{request: request, wake: make(chan struct{}), rested: make(chan bool)}
	s.Context, s.stop = context.WithCancel(context.Background())
	if study, err := studies.Study(request.Study); err == nil && study.Model != lab.NoModel {
		request = request.With(lab.Workers.Is(1))
	}
	request.Share = share
	request.Progress = func(done, total int) {
		s.share = float64(done) / float64(max(total, 1))
		s.restIfDue()
	}
	request.Piece = func(soFar func() lab.Result) {
		if began := time.Now(); pack != nil && !began.Before(s.nextPiece) {
			s.piece, _ = pack(soFar()) // The whole result will fail in the same way.
			s.nextPiece = began.Add(pieceCost * time.Since(began))
		}
	}
	go func() {
		defer func() { s.rested <- true }()
		defer catch(&s.err)
		<-s.wake
		s.result, s.err = studies.Solve(s, request)
	}()
	return s
}

// Err implements context.Context.
func (s *sliced) Err() error {
	s.restIfDue()
	return s.Context.Err()
}

func (s *sliced) restIfDue() {
	if time.Now().After(s.due) {
		s.rest()
	}
}

// rest ends the slice.
func (s *sliced) rest() {
	s.rested <- false
	<-s.wake
}

// advance runs one slice, and reports whether the study has ended.
func (s *sliced) advance(slice time.Duration) bool {
	s.due = time.Now().Add(slice)
	s.wake <- struct{}{}
	return <-s.rested
}

func (s *sliced) cancel() {
	s.stop()
	for ended := false; !ended; {
		ended = s.advance(time.Second)
	}
}
