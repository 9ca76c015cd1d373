import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import type { ResponseType } from "@berth/protocol/scene/sources";

/** A response to sample number `round`. Where moves were merged, it also stands for the samples that they replaced. */
interface Answer {
  readonly round: number;
  readonly type: ResponseType;
}

export interface Contender {
  readonly source: string;
  /** Not yet judged, oldest first. */
  readonly answers: Answer[];
  /** Since when it has left a sample unanswered, if it has. */
  owesSince: number | null;
}

/** Plain data, because checkpoints store it. */
export interface Contest {
  /** Highest priority first. */
  contenders: Contender[];
  /** The number of the latest sample. */
  round: number;
  /** The latest sample is the stream's last. */
  ended: boolean;
  /** Since when only holds have kept the last round undecided. */
  heldSince: number | null;
}

export const isHold = (type: ResponseType): boolean => type.startsWith("HOLD");
const isYes = (type: ResponseType): boolean => type.startsWith("YES");

function isDecisive(types: readonly ResponseType[], isFinal: boolean): boolean {
  const suppressor = types.findIndex((type) => type.endsWith("SUPPRESS"));
  const heard = suppressor < 0 ? types : types.slice(0, suppressor + 1);
  return heard.some(isYes) || (isFinal && !heard.some(isHold));
}

function winnerOf(types: readonly ResponseType[]): number | undefined {
  return [
    types.indexOf("YES_PRIORITIZE"),
    types.lastIndexOf("YES"),
    types.findIndex((type) => type.startsWith("MAYBE_PRIORITIZE")),
    types.findLastIndex((type) => type.startsWith("MAYBE")),
  ].find((index) => index >= 0);
}

/** A new sample has gone to every contender. */
export function nextRound(contest: Contest, isLast: boolean, now: number): void {
  contest.round++;
  contest.ended = isLast;
  for (const contender of contest.contenders) contender.owesSince ??= now;
}

/** Takes any response but NO, which is a withdrawal. A second one to the same round replaces the first. */
export function record(contest: Contest, contender: Contender, answer: Answer, now: number): void {
  if (contender.answers.at(-1)?.round === answer.round) contender.answers.pop();
  contender.answers.push(answer);
  contender.owesSince = answer.round < contest.round ? now : null;
}

/** Judges each round that all have answered, and gives the winner if one of them decides. */
export function judge(contest: Contest, now: number): Contender | undefined {
  const { contenders } = contest;
  while (contenders.length > 0) {
    const heads = contenders.flatMap(({ answers }) => answers.slice(0, 1));
    if (heads.length < contenders.length) return undefined;
    if (contenders.length === 1) return contenders[0];
    const round = heads.reduce((least, head) => Math.min(least, head.round), Infinity);
    const isFinal = contest.ended && round === contest.round;
    const types = heads.map(({ type }) => type);
    if (isDecisive(types, isFinal)) return contenders[winnerOf(types) ?? -1];
    if (isFinal) {
      contest.heldSince ??= now;
      return undefined;
    }
    for (const { answers } of contenders) if (answers[0]?.round === round) answers.shift();
  }
  return undefined;
}

/** True if time alone will change the contest. */
export function hasDeadline({ contenders, heldSince }: Contest): boolean {
  return heldSince !== null || contenders.some(({ owesSince }) => owesSince !== null);
}

/** The contenders that have kept the others waiting for too long. */
export function forfeiters({ contenders, heldSince }: Contest, now: number): Contender[] {
  const holdIsOver = heldSince !== null && now - heldSince >= SCENE_LIMITS.holdMs;
  return contenders.filter(
    ({ owesSince, answers }) =>
      (owesSince !== null && now - owesSince >= SCENE_LIMITS.responseMs) ||
      (holdIsOver && answers.some(({ type }) => isHold(type))),
  );
}
