import { useEffect, useRef, useState } from "preact/hooks";
import { Failure, messageOf } from "../util/failure.js";

const failureOf = (error: unknown) => (error instanceof Failure ? error : new Failure(0, messageOf(error)));

export interface Loading<T> {
  /** It stays while the next is loaded, so that nothing flickers. */
  readonly value: T | undefined;
  readonly failure: Failure | undefined;
  readonly reload: () => void;
}

/** Loads when `inputs` change and, with `seconds`, that long after each answer while the page can be seen. */
export function useLoad<T>(load: () => Promise<T>, inputs: readonly unknown[], seconds?: number): Loading<T> {
  const [state, setState] = useState<{ value?: T; failure?: Failure }>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let isCurrent = true;
    let timer: number | undefined;
    const wait = () => {
      if (isCurrent && seconds) timer = setTimeout(() => (document.hidden ? wait() : run()), seconds * 1000);
    };
    const run = () =>
      void load()
        .then(
          (value) => isCurrent && setState({ value }),
          (error: unknown) => isCurrent && setState(({ value }) => ({ value, failure: failureOf(error) })),
        )
        .then(wait);
    run();
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [...inputs, round, seconds]);
  return { value: state.value, failure: state.failure, reload: () => setRound((last) => last + 1) };
}

const SETTLING_MILLISECONDS = 400;

/** `value` as it was when it last stopped changing. */
export function useSettled<T>(value: T): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), SETTLING_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

export interface Task {
  readonly isBusy: boolean;
  readonly failure: Failure | undefined;
  /** Does nothing while the last is under way, so a double click acts once. */
  readonly run: (work: () => unknown) => void;
}

export function useTask(): Task {
  const [state, setState] = useState<{ isBusy: boolean; failure?: Failure }>({ isBusy: false });
  const isRunning = useRef(false);
  const run = (work: () => unknown) => {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true });
    void Promise.resolve()
      .then(work)
      .then(() => undefined, failureOf)
      .then((failure) => {
        isRunning.current = false;
        setState({ isBusy: false, failure });
      });
  };
  return { isBusy: state.isBusy, failure: state.failure, run };
}
