// The gaps between the page's parts, which the pointer or the arrow keys move.
import { find } from "./dom";

const KEY_STEP = 5;
const [LEAST, MOST] = [15, 90];

export function offerDividers(): void {
  const main = find("main");
  offer(find("#between-columns"), "--left", ["ArrowLeft", "ArrowRight"], ({ clientX }) => {
    return (clientX - main.offsetLeft) / main.offsetWidth;
  });
  offer(find("#between-rows"), "--top", ["ArrowUp", "ArrowDown"], ({ clientY }) => {
    return (clientY - main.offsetTop) / main.offsetHeight;
  });
}

function offer(
  divider: HTMLElement,
  property: string,
  [back, forward]: string[],
  shareAt: (event: PointerEvent) => number,
): void {
  const moveTo = (percent: number) => {
    divider.ariaValueNow = Math.max(LEAST, Math.min(percent, MOST)).toFixed(1);
    find("main").style.setProperty(property, `${divider.ariaValueNow}%`);
  };
  divider.onpointerdown = (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  };
  divider.onpointermove = (event) => {
    if (divider.hasPointerCapture(event.pointerId)) moveTo(100 * shareAt(event));
  };
  divider.onkeydown = ({ key }) => {
    if (key !== back && key !== forward) return;
    moveTo(Number(divider.ariaValueNow) + (key === back ? -KEY_STEP : KEY_STEP));
  };
}
