{ Enumerations and subranges, as counters, indices and labels: a walk through the year 2024. }
program calendar(output);

type
  weekday = (mon, tue, wed, thu, fri, sat, sun);
  month = (jan, feb, mar, apr, may, jun, jul, aug, sep, oct, nov, dec);
  dayNumber = 1..31;
  date = record day: dayNumber; inMonth: month; on: weekday end;

var
  today: date;
  count: array [month, weekday] of integer;
  days: array [boolean] of integer;
  m: month;
  w: weekday;
  resting: boolean;

function lastDay(m: month; year: integer): dayNumber;
begin
  case m of
    apr, jun, sep, nov: lastDay := 30;
    jan, mar, may, jul..aug, oct, dec: lastDay := 31;
    feb: lastDay := 28 + ord((year mod 4 = 0) and ((year mod 100 <> 0) or (year mod 400 = 0)));
  end
end;

function nameOf(m: month): string;
begin nameOf := copy('JanFebMarAprMayJunJulAugSepOctNovDec', 3 * ord(m) + 1, 3) end;

procedure advance(var d: date);
begin
  if d.on = sun then d.on := mon else d.on := succ(d.on);
  if d.day < lastDay(d.inMonth, 2024) then
    d.day := succ(d.day)
  else
  begin
    d.day := 1;
    if d.inMonth = dec then d.inMonth := jan else d.inMonth := succ(d.inMonth)
  end
end;

begin
  for m := jan to dec do
    for w := mon to sun do count[m, w] := 0;
  for resting := false to true do days[resting] := 0;

  today.day := 1; today.inMonth := jan; today.on := mon;
  repeat
    count[today.inMonth, today.on] := count[today.inMonth][today.on] + 1;
    resting := today.on > fri;
    days[resting] := days[resting] + 1;
    if (today.day = 13) and (today.on = fri) then writeln('Friday 13 ', nameOf(today.inMonth));
    advance(today)
  until (today.day = 1) and (today.inMonth = jan);

  for m := pred(apr) downto jan do
  begin
    write(nameOf(m));
    for w := mon to sun do write(count[m, w]:2);
    writeln
  end;
  for resting := true downto false do
    case resting of
      true: writeln(days[resting], ' days of rest');
      false: writeln(days[resting], ' days of work')
    end;
  writeln('2025 starts on day ', ord(today.on) + 1, ' of the week')
end.
