// Short cases on a real component library, for stories and for tests. As in real suites, most only render.
import * as Mui from '@mui/material';
import { useEffect, useState } from 'react';

const range = (length: number) => Array.from({ length }, (_, at) => at);

function Opens({ children }) {
  const [anchor, setAnchor] = useState(null);
  return (
    <>
      <Mui.Button onClick={({ currentTarget }) => setAnchor(currentTarget)}>Open</Mui.Button>
      {children(anchor)}
    </>
  );
}

function Tabs({ size }) {
  const [tab, setTab] = useState(0);
  return (
    <Mui.Tabs value={tab} onChange={(_, next) => setTab(next)}>
      {range(size + 2).map((at) => (
        <Mui.Tab key={at} label={`Tab ${at}`} />
      ))}
    </Mui.Tabs>
  );
}

function Loads({ size }) {
  const [rows, setRows] = useState();
  useEffect(() => void new Promise((resolve) => setTimeout(resolve, 5, range(size + 1))).then(setRows), [size]);
  return rows ? (
    <Mui.List>
      {rows.map((at) => (
        <Mui.ListItem key={at}>Row {at}</Mui.ListItem>
      ))}
    </Mui.List>
  ) : (
    <Mui.Skeleton />
  );
}

const many = (one) => ({
  render: (size) => (
    <Mui.Stack>
      {range(size + 1).map((at) => (
        <div key={at}>{one(at)}</div>
      ))}
    </Mui.Stack>
  ),
});
const clicking =
  (text, then) =>
  async ({ screen, userEvent }) => {
    await userEvent.click(screen.getByText(text));
    await screen.findByText(then);
  };

export const CASES = {
  Alert: many((at) => <Mui.Alert>Note {at}</Mui.Alert>),
  Avatar: many((at) => <Mui.Avatar>{at}</Mui.Avatar>),
  Badge: many((at) => <Mui.Badge badgeContent={at}>Mail</Mui.Badge>),
  Button: many((at) => <Mui.Button>Button {at}</Mui.Button>),
  Card: many((at) => (
    <Mui.Card>
      <Mui.CardHeader title={`Card ${at}`} />
    </Mui.Card>
  )),
  Chip: many((at) => <Mui.Chip label={at} />),
  Pagination: many((at) => <Mui.Pagination count={at + 1} />),
  Progress: many((at) => <Mui.LinearProgress variant="determinate" value={at} />),
  Rating: many((at) => <Mui.Rating value={at % 5} />),
  Slider: many((at) => <Mui.Slider defaultValue={at} />),
  Switch: many(() => <Mui.Switch />),
  Tooltip: many((at) => (
    <Mui.Tooltip title="Tip">
      <b>{at}</b>
    </Mui.Tooltip>
  )),
  Typography: many((at) => <Mui.Typography>Line {at}</Mui.Typography>),
  Table: {
    render: (size) => (
      <Mui.Table>
        <Mui.TableBody>
          {range(size + 3).map((row) => (
            <Mui.TableRow key={row}>
              {range(5).map((at) => (
                <Mui.TableCell key={at}>{at}</Mui.TableCell>
              ))}
            </Mui.TableRow>
          ))}
        </Mui.TableBody>
      </Mui.Table>
    ),
  },
  Accordion: {
    render: (size) => (
      <Mui.Accordion>
        <Mui.AccordionSummary>More</Mui.AccordionSummary>Part {size}
      </Mui.Accordion>
    ),
    play: clicking('More', /Part/),
  },
  Dialog: {
    render: (size) => <Opens>{(anchor) => <Mui.Dialog open={Boolean(anchor)}>Dialog {size}</Mui.Dialog>}</Opens>,
    play: clicking('Open', /Dialog/),
  },
  Menu: {
    render: (size) => (
      <Opens>
        {(anchor) => (
          <Mui.Menu open={Boolean(anchor)} anchorEl={anchor}>
            {range(size + 1).map((at) => (
              <Mui.MenuItem key={at}>Item {at}</Mui.MenuItem>
            ))}
          </Mui.Menu>
        )}
      </Opens>
    ),
    play: clicking('Open', 'Item 0'),
  },
  Tabs: { render: (size) => <Tabs size={size} />, play: clicking('Tab 1', 'Tab 1') },
  TextField: {
    render: (size) => <Mui.TextField label={`Field ${size}`} />,
    play: ({ screen, userEvent }) => userEvent.type(screen.getByLabelText(/Field/), 'harbour'),
  },
  List: { render: (size) => <Loads size={size} />, play: ({ screen }) => screen.findByText('Row 0') },
};

/** One of a case's ten sizes. Three of them are played, where the case has a play function. */
export function variant(name: string, size: number) {
  const { render, play } = CASES[name];
  return { element: render(size), play: size < 3 ? play : undefined };
}
