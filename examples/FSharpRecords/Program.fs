// Finds the segments in a list of F# records, and places a new customer. Run it from the repository's root.
open System.IO
open MLNet.KScc
open MLNet.KScc.Workflow

/// None is a missing answer.
type Customer =
    { Plan: string
      Device: string
      Age: string option
      Genre: string
      Watches: string
      Payment: string }

let parse (line: string) =
    let cells = line.Split ','

    { Plan = cells[0]
      Device = cells[1]
      Age = if cells[2] = "" then None else Some cells[2]
      Genre = cells[3]
      Watches = cells[4]
      Payment = cells[5] }

let customers =
    File.ReadLines "examples/customers.csv" |> Seq.skip 1 |> Seq.map parse |> List.ofSeq

let options = SegmentationOptions(auto = true, Search = KSccTrainer.Options(MaxClusters = 6))
let result = Segmentation.Fit(customers, options)

match result.Diagnostics with
| null -> ()
| diagnostics -> printfn $"{diagnostics.Verdict}"

for cluster in result.Model.Clusters do
    printfn $"{cluster}"

let newcomer =
    { Plan = "Student"
      Device = "Phone"
      Age = None
      Genre = "Comedy"
      Watches = "Late night"
      Payment = "Wallet" }

let score = KSccScorer(result.Pipeline).Score newcomer
printfn $"The new customer is in {score.Cluster}: {score.Name}"
