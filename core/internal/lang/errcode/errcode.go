// Package errcode names what can be wrong with a model's text. Each name has an entry in docs/errors.md,
// to which the editor links. They are promises: add to them, and rename none.
package errcode

// Code is the cause of an error. It is also the anchor of its entry.
type Code string

// Warning is the kind that a warning begins with. The anchor of its entry is "warning-" and the kind.
type Warning string

// The errors of the language.
const (
	AmbiguousDelta          Code = "ambiguous-delta"
	AmbiguousProduct        Code = "ambiguous-product"
	ChainedComparison       Code = "chained-comparison"
	ChangingDelay           Code = "changing-delay"
	ChangingIntegral        Code = "changing-integral"
	CircularDefinition      Code = "circular-definition"
	CommaInNumber           Code = "comma-in-a-number"
	ConstantThreshold       Code = "constant-threshold"
	DefinedTwice            Code = "defined-twice"
	DelayedArgument         Code = "delayed-argument"
	DelayedRate             Code = "delayed-rate"
	DistributedDelay        Code = "distributed-delay"
	DotForRate              Code = "dot-for-a-rate"
	FaultyDefault           Code = "faulty-default"
	FaultyHistory           Code = "faulty-history"
	FaultyMeasure           Code = "faulty-measure"
	FaultyRange             Code = "faulty-range"
	FaultySuperscript       Code = "faulty-superscript"
	FaultyTable             Code = "faulty-table"
	FunctionWithoutArgument Code = "function-without-argument"
	GivenTwice              Code = "given-twice"
	JumpOutsideImpulse      Code = "jump-outside-an-impulse"
	JumpsTwice              Code = "jumps-twice"
	MapAndFlow              Code = "map-and-flow"
	MisplacedDraw           Code = "misplaced-draw"
	MisplacedLag            Code = "misplaced-lag"
	MisplacedNoise          Code = "misplaced-noise"
	MisplacedStop           Code = "misplaced-stop"
	MisplacedTime           Code = "misplaced-time"
	MissingColon            Code = "missing-colon"
	MissingOperator         Code = "missing-operator"
	ModelTooLarge           Code = "model-too-large"
	MustBeConstant          Code = "must-be-constant"
	NegativeTimeOrRate      Code = "negative-time-or-rate"
	NoEquation              Code = "no-equation"
	NoRate                  Code = "no-rate"
	NoStartValue            Code = "no-start-value"
	NonlinearNoise          Code = "nonlinear-noise"
	NotFiniteNumber         Code = "not-a-finite-number"
	NotFunction             Code = "not-a-function"
	NotNextGeneration       Code = "not-the-next-generation"
	NumberOfArguments       Code = "number-of-arguments"
	NumberOrProduct         Code = "number-or-product"
	NumberOutOfRange        Code = "number-out-of-range"
	NumberWithUnit          Code = "number-with-a-unit"
	OnlyVariablesJump       Code = "only-variables-jump"
	OrderOrBranch           Code = "order-or-branch"
	PerCent                 Code = "per-cent"
	PowerOfFunction         Code = "power-of-a-function"
	RateWithoutRandomly     Code = "rate-without-randomly"
	ReservedWord            Code = "reserved-word"
	RootOfDT                Code = "root-of-dt"
	SecondDerivative        Code = "second-derivative"
	SpaceInNumber           Code = "space-in-a-number"
	StartNotAtZero          Code = "start-not-at-zero"
	StatementsRunTogether   Code = "statements-run-together"
	StopAsSection           Code = "stop-as-section"
	StrictThreshold         Code = "strict-threshold"
	TermWithoutDT           Code = "term-without-dt"
	TwoCounters             Code = "two-counters"
	TwoOccasions            Code = "two-occasions"
	UnclearArgument         Code = "unclear-argument"
	UnclosedBracket         Code = "unclosed-bracket"
	UnclosedQuotation       Code = "unclosed-quotation"
	UndefinedName           Code = "undefined-name"
	UnexpectedText          Code = "unexpected-text"
	UnknownCharacter        Code = "unknown-character"
	UnknownDraw             Code = "unknown-draw"
	UnknownGeneration       Code = "unknown-generation"
	ValueAtFixedTime        Code = "value-at-a-fixed-time"
	ValueForDT              Code = "value-for-dt"
)

// Why a system that was pasted from a paper cannot be rewritten.
const (
	BrokenByPDF          Code = "broken-by-a-pdf"
	StratonovichNoise    Code = "stratonovich-noise"
	TimesWithoutJump     Code = "times-without-a-jump"
	UnclearCondition     Code = "unclear-condition"
	UnclearCount         Code = "unclear-count"
	UnclearSubscript     Code = "unclear-subscript"
	UnclearTimes         Code = "unclear-times"
	ValueFromAnotherTime Code = "value-from-another-time"
)

// The errors of XPPAUT's files.
const (
	FaultyXPPAUTFile    Code = "faulty-xppaut-file"
	NoXPPAUTCounterpart Code = "no-xppaut-counterpart"
	XPPAUTFeature       Code = "xppaut-feature"
)

// The warnings.
const (
	Euler        Warning = "euler"
	History      Warning = "history"
	Parameter    Warning = "parameter"
	Pasted       Warning = "pasted"
	Seed         Warning = "seed"
	Simultaneous Warning = "simultaneous"
	XPPAUT       Warning = "xppaut"
)
