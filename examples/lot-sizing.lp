\ Lot sizing: in which months should a line be set up to make one product?
\
\ The smallest example, and a good one to edit. Each set-up costs 420, and a unit in
\ stock costs 1.5 a month. The stock links the months, so there is a single block.

Minimize
 cost:
   + 420 setup_jan + 3 make_jan + 1.5 stock_jan
   + 420 setup_feb + 3.2 make_feb + 1.5 stock_feb
   + 420 setup_mar + 2.8 make_mar + 1.5 stock_mar
   + 420 setup_apr + 3.5 make_apr + 1.5 stock_apr
   + 420 setup_may + 3.6 make_may + 1.5 stock_may
   + 420 setup_jun + 3.1 make_jun + 1.5 stock_jun

Subject To
 \ What is made or taken from stock is sold or goes into stock.
 balance_jan: make_jan - stock_jan = 90
 balance_feb: stock_jan + make_feb - stock_feb = 140
 balance_mar: stock_feb + make_mar - stock_mar = 60
 balance_apr: stock_mar + make_apr - stock_apr = 210
 balance_may: stock_apr + make_may - stock_may = 170
 balance_jun: stock_may + make_jun - stock_jun = 40

 \ The line makes up to 300 in a month, if it is set up.
 line_jan: make_jan - 300 setup_jan <= 0
 line_feb: make_feb - 300 setup_feb <= 0
 line_mar: make_mar - 300 setup_mar <= 0
 line_apr: make_apr - 300 setup_apr <= 0
 line_may: make_may - 300 setup_may <= 0
 line_jun: make_jun - 300 setup_jun <= 0

Binaries
 setup_jan setup_feb setup_mar setup_apr setup_may setup_jun

End
