package worker

import (
	"time"

	"saltus/core/internal/lab"
	"saltus/internal/wire"
)

// RelayQuestion asks for work on a study with batches, which several workers run side by side. One leads: it solves
// each batch alone until that has proved slow, and it gives the result. The page hands out the rest of a slow batch.
// The bytes are answers that this worker has not yet heard.
type RelayQuestion struct {
	Request lab.Request `json:"request"`
	// Slice, Setting and JSON are as for advance.
	Slice   int  `json:"slice"`
	Setting int  `json:"setting,omitempty"`
	JSON    bool `json:"json,omitempty"`
	// Serial tells this solving of the request from any other. With Over, the worker forgets it.
	Serial int  `json:"serial"`
	Over   bool `json:"over,omitempty"`
	Leads  bool `json:"leads,omitempty"`
	// Resumes says that the worker has been asked before.
	Resumes bool `json:"resumes,omitempty"`
	// Round is the last batch that the page has handed out, counted from 1. Of that, this worker is to solve the tasks
	// from From up to but not To. It is asked so until it has answered Solved.
	Round int `json:"round"`
	From  int `json:"from"`
	To    int `json:"to"`
}

// Relayed answers a RelayQuestion. Of its bytes, so many as Told are answers for the other workers, and the
// rest is as for advance.
type Relayed struct {
	Share  float64 `json:"share"`
	Told   int     `json:"told"`
	Solved bool    `json:"solved"`
	// Waits says that it can do nothing until it has more tasks or answers.
	Waits bool `json:"waits"`
	// Lost says that it has nothing to resume, and must be told everything again.
	Lost bool `json:"lost,omitempty"`
	// Slow is a new batch for the page to hand out.
	Slow *SlowBatch `json:"slow,omitempty"`
}

// SlowBatch is one in which the leader has solved the tasks before From, and is at those from there up to To.
type SlowBatch struct {
	Round int `json:"round"`
	Tasks int `json:"tasks"`
	Grain int `json:"grain"`
	From  int `json:"from"`
	To    int `json:"to"`
}

// slowBatch is how long the leader keeps a batch to itself. Sharing a quicker one would cost more than it saves.
const slowBatch = 10 * time.Millisecond

// leg is one worker's part in a relay. It implements lab.Relay.
type leg struct {
	study *sliced
	asked RelayQuestion
	// heard has the others' answers by round, and told this worker's that are yet to be sent.
	heard map[int][]lab.Part
	told  wire.Codec

	// batch is the present one, with the tasks that were taken last.
	batch         SlowBatch
	began         time.Time
	solved, waits bool
}

// roundPart is how answers travel.
type roundPart struct {
	Round int
	Part  lab.Part
}

func (w *Worker) relay(q RelayQuestion, heard []byte) (Relayed, []byte, error) {
	at, drawn := slot{q.Request.Study, q.Setting}, !q.JSON && w.plotter.Shows(q.Request.Study)
	s := w.underWay[at]
	known := s != nil && s.leg != nil && s.leg.asked.Serial == q.Serial
	if q.Over {
		if known {
			w.end(at)
		}
		return Relayed{}, nil, nil
	}
	if !known {
		if q.Resumes {
			return Relayed{Lost: true}, nil, nil
		}
		l := &leg{heard: map[int][]lab.Part{}}
		s = w.begin(at, q.Request, lab.Share{Relay: l}, drawn && q.Leads)
		s.leg, l.study = l, s
	}
	l := s.leg
	l.asked, l.solved, l.waits = q, false, false
	for c := (wire.Codec{Data: heard, Reading: true}); len(c.Data) > 0; {
		var next roundPart
		if wire.Value(&c, &next); c.Err != nil {
			return Relayed{}, nil, c.Err
		}
		l.heard[next.Round] = append(l.heard[next.Round], next.Part)
	}
	share, result, err := w.work(at, q.Slice, drawn)
	told := l.told.Data
	l.told.Data = nil
	answer := Relayed{Share: share, Told: len(told), Solved: l.solved, Waits: l.waits}
	if b := l.batch; l.alone() && b.To < b.Tasks && time.Since(l.began) > slowBatch {
		answer.Slow = &b
	}
	return answer, append(told, result...), err
}

// alone reports whether the present batch is this worker's own.
func (l *leg) alone() bool { return l.asked.Leads && l.batch.Round > l.asked.Round }

// Begin implements lab.Relay.
func (l *leg) Begin(tasks, grain int) {
	l.batch, l.began = SlowBatch{Round: l.batch.Round + 1, Tasks: tasks, Grain: grain}, time.Now()
	if slow := l.began.Add(slowBatch); l.alone() && slow.Before(l.study.due) {
		l.study.due = slow
	}
}

// Next implements lab.Relay.
func (l *leg) Next(gap int) (heard []lab.Part, from, to int) {
	b := &l.batch
	switch heard = l.heard[b.Round]; {
	case heard != nil:
		delete(l.heard, b.Round)
		return heard, 0, 0
	case l.alone():
		// Parts grow, in case the tasks are tiny.
		b.From, b.To = gap, min(gap+b.Grain*(1+gap/(2*b.Grain)), b.Tasks)
	case b.Round == l.asked.Round && l.asked.From < l.asked.To:
		b.From, b.To = l.asked.From, l.asked.To
	default:
		l.waits = true
		l.pause()
		return nil, 0, 0
	}
	return nil, b.From, b.To
}

// Tell implements lab.Relay.
func (l *leg) Tell(part lab.Part) {
	wire.Value(&l.told, &roundPart{l.batch.Round, part})
	l.batch.From = l.batch.To
	if l.batch.Round == l.asked.Round && part.From == l.asked.From {
		l.solved = true
		l.pause()
	}
}

// pause hands back to the page, unless the study is being ended.
func (l *leg) pause() {
	if l.study.Context.Err() == nil {
		l.study.rest()
	}
}
