// The Python that follows the coefficients in a qmat export. It reads name, c, A, T, step_value and the aliases.

/** `unique` names the class, since qmat registers that name too. */
export const generatorClass = (unique: string, hasSequence: boolean): string => `class ${unique}(QDeltaGenerator):
    aliases = [alias]${hasSequence ? SEQUENCE_GUARD : ''}

    def computeQDelta(self, k=None):
        if self.Q.shape != A.shape or not np.allclose(self.Q, A, rtol=0, atol=1e-3):
            raise ValueError(f"{name} is made for the nodes {c} on [0, 1]")
        QDelta = np.zeros(A.shape)
        QDelta[-len(T):, -len(T):] = ${hasSequence ? 'sequence[k - 1] if k and 1 <= k <= len(sequence) else T' : 'T'}
        return QDelta`;

/** pySDC's own sweepers count the sweeps within one iteration, so with its default of one they ask for k = 1 for ever. */
const SEQUENCE_GUARD = `
    _K_DEPENDENT = True

    def __init__(self, Q, **kwargs):
        self.Q = np.asarray(Q, dtype=float)
        self.guarded = "tLeft" in kwargs  # pySDC passes it, and qmat does not.
        self.previous = None

    def getQDelta(self, k=None, copy=True):
        if self.guarded and k == 1 and self.previous == 1:
            raise RuntimeError(
                f"{name} has a matrix for each sweep, but this sweeper would use the first throughout, which can "
                f"diverge. Set sweeper_class to {__name__}.Sweeper, or to {__name__}.following(your sweeper class)."
            )
        self.previous = k
        return self.computeQDelta(k)`;

export const registration = (unique: string): string => `def _register(generator):
    if alias in QDELTA_GENERATORS:
        return
    register(generator)
    # A short alias that two designs claim is withdrawn, so that it never means the wrong one.
    if any(getattr(other, "short_alias", None) == short_alias for other in QDELTA_GENERATORS.values()):
        QDELTA_GENERATORS.pop(short_alias, None)
        warnings.warn(f"Two designs are called {short_alias}. Use QI = {alias!r}, or export with --name.")
    else:
        QDELTA_GENERATORS.setdefault(short_alias, generator)
    generator.short_alias = short_alias
    # pySDC copies the aliases when it is first imported.
    copied = getattr(sys.modules.get("pySDC.core.sweeper"), "QDELTA_GENERATORS_ALIASES", {})
    copied[generator] = {key for key, value in QDELTA_GENERATORS.items() if value is generator}


_register(${unique})`;

export const SWEEPER_CLASS = `def following(base):
    """A subclass of a pySDC sweeper that takes this design, and gives sweep k of a step the k-th matrix."""

    class Following(base):
        sweeps = 0

        def __init__(self, params, *args, **kwargs):
            defaults = {"QI": alias, "do_coll_update": step_value == "quadrature"}
            super().__init__({**defaults, **params}, *args, **kwargs)
            self.genQI.guarded = False

        def predict(self):
            self.sweeps = 0
            super().predict()

        def updateVariableCoeffs(self, k):
            pass  # This k starts from 1 in every iteration.

        def update_nodes(self):
            self.sweeps += 1
            super().updateVariableCoeffs(self.sweeps)
            super().update_nodes()

    return Following


def __getattr__(attribute):
    """Sweeper is made when it is asked for, so that qmat alone can read this file."""
    if attribute != "Sweeper":
        raise AttributeError(f"module {__name__!r} has no attribute {attribute!r}")
    from pySDC.implementations.sweeper_classes.generic_implicit import generic_implicit

    return globals().setdefault("Sweeper", following(generic_implicit))`;
